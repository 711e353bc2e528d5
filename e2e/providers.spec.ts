import { randomBytes } from 'node:crypto'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { runCli } from '../src/cli/testing/sealbench'
import { startEvervault } from '../src/core/evervault/testing/stand-in'
import { python, pythonLacks, startMoto } from '../src/core/testing/moto'
import { test as base, expect, expectAccessible } from './support/test'

const test = base.extend({
  async service({}, provide) {
    const service = await startEvervault()
    await provide(service)
    await service.close()
  },
})

const PAYLOAD = '{"note": "stays", "email": "Ann@example.com", "card_number": 4242424242424242}'
const press = (within, name) => within.getByRole('button', { name, exact: true }).click()
const copy = (app) => app.copiedBy(app.screen.getByRole('button', { name: 'Copy result' }))

async function choose(app, label, option) {
  await app.screen.getByRole('button', { name: new RegExp(`${label}$`) }).click()
  await app.page.getByRole('option', { name: new RegExp(`^${option}`) }).click()
}

async function start(launch, env, provider) {
  const app = await launch({ env })
  await app.paste('Before', PAYLOAD)
  await expect(app.pane('After')).toContainText('2 values changed')
  await choose(app, 'Provider', provider)
  return app
}

async function typeSpaces(app) {
  await app.pane('Before').locator('.monaco-editor').click()
  await app.page.keyboard.press('ControlOrMeta+End')
  await app.page.keyboard.type('    ', { delay: 60 })
}

test('Evervault: typing sends nothing, and values or tokens go only when asked', async ({
  launch,
  service,
}) => {
  const calls = () => service.requests.map(({ path, body }) => `${path} ${body}`.trim())
  const app = await start(launch, service.env, 'Evervault')
  await expect(app.pane('After')).toContainText('ev:QkTC:')
  await typeSpaces(app)
  const local = await copy(app)
  expect(await service.open(JSON.parse(local).email)).toMatchObject({ value: { text: 'Ann@example.com' } })
  expect(calls()).toEqual(['/cages/key'])

  await choose(app, 'Where to encrypt', 'Encrypt at Evervault')
  service.fail({ status: 429 })
  await press(app.pane('After'), 'Send to Evervault')
  await expect(app.pane('After')).toContainText('2 values changed')
  await expect(app.screen.getByRole('group', { name: 'Provider options' })).toContainText('Throttled')
  await expectAccessible(app.page)
  await typeSpaces(app)
  await expect(app.pane('After')).toContainText('2 values to encrypt')
  expect(calls().slice(1)).toEqual(Array(2).fill('/encrypt ["Ann@example.com",4242424242424242]'))

  await app.paste('Before', local)
  await press(app.screen, 'Decrypt instead')
  await expect(app.screen).toContainText('Only Evervault can open 2 tokens')
  expect(calls()).toHaveLength(3)
  await press(app.screen, 'Ask Evervault')
  await expect(app.pane('After')).toContainText('2 tokens opened')
  expect((await copy(app)).trim()).toBe(PAYLOAD)
})

test('Evervault: auto-fallback says so and why, and ends when the service is back', async ({
  launch,
  service,
}) => {
  service.fail({ cut: true, times: 20 })
  const app = await start(launch, { ...service.env, EV_DEMO_MODE: 'auto-fallback' }, 'Evervault')
  await expect(app.screen).toContainText(/Fell back to the sandbox.*Cannot reach/)
  expect(JSON.parse(await copy(app)).email).toMatch(/^ev:debug:/)
  // Uses up the rest of the outage.
  while (!(await fetch(service.url).catch(() => false)));
  await press(app.screen, 'Try Evervault again')
  await expect(app.pane('After')).toContainText('ev:QkTC:')
  await expect(app.screen).not.toContainText('Fell back')
})

test('Fernet, a hash, a blind index and a mask [needs Python’s cryptography]', async ({ launch }) => {
  test.skip(pythonLacks('cryptography'), 'Python’s cryptography is not installed.')
  const key = `${randomBytes(32).toString('base64url')}=`
  const app = await start(launch, { ENCRYPTION_KEY: key, BLIND_INDEX_SECRET_KEY: 'index key' }, 'Fernet')
  await expect(app.screen).toContainText('Bare text loses')
  await app.screen.getByText('Typed form', { exact: false }).first().click()
  await expect(app.screen).not.toContainText('Bare text loses')

  await app.pane('Fields').getByText('email').click()
  await choose(app, 'Action for this field', 'Blind index')
  await app.screen.getByText('Lower case').click()
  await expectAccessible(app.page)
  const { email, card_number: token } = JSON.parse(await copy(app))
  const script = `import hmac
from cryptography.fernet import Fernet
print(json.dumps([Fernet(given['key']).decrypt(given['token']).decode(), hmac.new(b'index key', b'ann@example.com', 'sha256').hexdigest()]))`
  expect(python(script, { key, token })).toEqual(['v1:int:4242424242424242', email])

  await choose(app, 'Action for this field', 'Hash')
  await app.pane('Fields').getByText('card_number').click()
  await choose(app, 'Action for this field', 'Mask')
  await expect(app.pane('After')).toContainText('***4242')
  expect(JSON.parse(await copy(app))).toEqual({
    note: 'stays',
    email: expect.stringMatching(/^\$argon2id\$/),
    card_number: '************4242',
  })
})

test('AWS KMS, in both forms, from a saved profile [needs Python’s moto]', async ({ launch, scratch }) => {
  test.skip(pythonLacks('moto'), 'Python’s moto is not installed.')
  test.slow()
  const moto = await startMoto()
  try {
    const app = await start(launch, {}, 'AWS KMS')
    await press(app.pane('After'), 'Open Keys')
    const dialog = app.page.getByRole('dialog')
    await press(app.screen, 'Add a profile')
    await dialog.getByLabel('Name').fill('Moto')
    await press(dialog, 'Add')
    await press(app.pane('AWS KMS'), 'Set up')
    const fields = {
      'Key ARN': moto.arn,
      'Access key ID': 'testing',
      'Secret access key': 'testing',
      'Endpoint URL (optional)': moto.url,
    }
    for (const [label, value] of Object.entries(fields))
      await dialog.getByLabel(label, { exact: true }).fill(value)
    await press(dialog, 'Save')
    await press(app.pane('AWS KMS'), 'Test the connection')
    await expect(app.pane('AWS KMS')).toContainText('A data key was made and decrypted')

    await app.goTo('Encrypt')
    await app.screen.getByText('Typed form').click()
    let result
    for (const [form, prefix] of [
      ['C0 01', 'wAE'],
      ['Encryption SDK', 'AgV4'],
    ]) {
      await choose(app, 'Form of the tokens', form)
      await press(app.pane('After'), 'Encrypt with AWS KMS')
      await expect(app.pane('After')).toContainText(prefix)
      result = await copy(app)
      expect((await runCli(['decrypt', '-'], { home: scratch, env: moto.env, input: result })).stdout).toBe(
        PAYLOAD,
      )
    }
    await app.paste('Before', result)
    await press(app.screen, 'Decrypt instead')
    await press(app.screen, 'Ask AWS KMS')
    await expect(app.pane('After')).toContainText('2 tokens opened')
    expect(await copy(app)).toBe(PAYLOAD)
  } finally {
    moto.stop()
  }
})

test('a dropped binary file is encrypted and decrypted whole', async ({ launch, scratch }) => {
  const [source, sealed, opened] = ['scan.png', 'scan.png.evenc', 'again.png'].map((name) =>
    join(scratch, name),
  )
  writeFileSync(source, Buffer.concat([Buffer.from('89504e4700', 'hex'), randomBytes(100_000)]))
  const app = await launch()
  await expect(app.pane('After')).toContainText('changed')
  for (const [from, to, verb] of [
    [source, sealed, 'Encrypt'],
    [sealed, opened, 'Decrypt'],
  ]) {
    await app.answerDialogs(to)
    await app.drop(from)
    await press(app.page.getByRole('dialog'), `${verb} and save…`)
    await expect(app.page.getByRole('dialog')).toBeHidden()
  }
  expect(readFileSync(sealed).toString('latin1', 0, 6)).toBe('%EVENC')
  expect(readFileSync(opened).equals(readFileSync(source))).toBe(true)
})
