import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { startEvervault } from '../src/core/evervault/testing/stand-in'
import { fernetKey, openFernet, parseFernet } from '../src/core/tokens/fernet/cipher'
import {
  BINARY_EXAMPLES,
  base64Of,
  djangoExample,
  formatVectors,
  hexOf,
  pydantic,
  TEXT_EXAMPLES,
} from '../src/core/tokens/testing/examples'
import { expect, expectAccessible, filesHolding, test } from './support/test'

const email = pydantic.cases.find(({ plaintext }) => plaintext === 'v1:str:ada@example.com')
const [{ key: newKey }, , { token: foreign }] = formatVectors('fernet').cases
const cbc = formatVectors('aes-cbc-hmac').cases[2]
const env = { ENCRYPTION_KEY: `${newKey},${email.key}`, SEALBENCH_CBC_KEY: cbc.keyHex }

async function inspecting(launch, extra = {}) {
  const app = await launch({ env: { ...env, ...extra } })
  await app.goTo('Inspect')
  const list = app.screen.getByRole('grid', { name: 'Tokens', exact: true })
  await expect(list).toContainText('Evervault')
  return {
    app,
    list,
    rows: list.getByRole('rowgroup').getByRole('row'),
    button: (name) => app.screen.getByRole('button', { name, exact: true }),
  }
}

test('a mixed paste is listed, explained and revealed', async ({ launch, scratch, home }) => {
  const service = await startEvervault()
  const django = djangoExample(scratch)
  writeFileSync(join(scratch, 'crypt.csv'), django.csv)
  const { app, list, rows, button } = await inspecting(launch, { ...service.env, ...django.env })
  const detail = app.pane('Token')
  await app.paste(
    'Text',
    [
      `email=\\x${hexOf(email.token)} request=5f0c2a1e-8b7d-4c3a-9e21-6d4f8a0b7c55`,
      `card="${service.seal('4242424242424242', 'pci')}"`,
      `Authorization: Bearer ${TEXT_EXAMPLES.jwt}`,
      `b'${pydantic.hashes[0].hash}'`,
      base64Of(BINARY_EXAMPLES['aws-esdk']),
      JSON.stringify(cbc.record),
      `cut: ${email.token.slice(0, 70)}`,
      django.cases[0].column,
      TEXT_EXAMPLES['evervault-api-key'],
    ].join('\n'),
  )
  await expect(rows).toHaveText([
    /Fernet/,
    /Evervault/,
    /JWT/,
    /Argon2/,
    /arn:aws:kms/,
    /AES-CBC/,
    /Damaged/,
    /django/,
    /Leaked/,
  ])
  await expect(detail).toContainText('Peeled off: bytea')
  await expect(app.screen.getByRole('alert').filter({ hasText: 'leaked secret' })).toBeVisible()
  await expectAccessible(app.page)

  await list.focus()
  await app.page.keyboard.press('ArrowDown')
  await button('Ask Evervault').click()
  await expect(detail).toContainText(/rolepci.*fingerprint/)
  expect(service.requests.map(({ path }) => path)).toEqual(['/inspect'])

  await rows.nth(3).click()
  await detail.getByLabel('Guess').fill(pydantic.hashes[0].password)
  await app.page.keyboard.press('Enter')
  await expect(detail).toContainText('It matches.', { timeout: 30_000 })
  await rows.nth(6).click()
  await expect(detail).toContainText('breaks here')
  await rows.nth(8).click()
  await expect(detail).toContainText('secret, masked')
  await expect(detail).not.toContainText('madeUp')

  await button('Reveal').click()
  await expect(rows.first()).toContainText('ENCRYPTION_KEY, key 2Decrypted••••', { timeout: 30_000 })
  await expect(rows.nth(5)).toContainText('Unauthenticated')
  await rows.nth(7).click()
  await app.answerDialogs(join(scratch, 'crypt.csv'))
  await button('Choose the secret table…').click()
  await expect(rows.nth(7)).toContainText('Decrypted', { timeout: 30_000 })
  await expect(app.screen).not.toContainText('ada@example.com')
  await button('Show values').click()
  await expect(list).toContainText(/ada@example.com.*4242424242424242.*Ada Lovelace/)
  await expectAccessible(app.page)

  await app.paste('Text', 'nothing but words')
  await expect(app.screen).toContainText('There are no tokens')
  await app.close()
  await service.close()
  expect(filesHolding(home, 'ada@example.com')).toEqual([])
})

test('an export is checked column by column, then rotated @main-path', async ({ launch, scratch }) => {
  const { app, button } = await inspecting(launch)
  const before = `id,email\r\n1,\\x${hexOf(email.token)}\r\n2,bo@example.com\r\n3,${foreign}\r\n`
  writeFileSync(join(scratch, 'customers.csv'), before)
  await app.drop(join(scratch, 'customers.csv'))
  await expect(app.screen).toContainText('1 value is still plaintext among the tokens of the column email')
  await button('Reveal').click()
  await button('Show columns').click()
  await expect(app.screen.getByRole('grid', { name: 'Columns' }).getByRole('gridcell')).toHaveText([
    'email',
    'Fernet',
    '2',
    '1',
    '1',
    '0',
    '1',
    '3',
  ])

  await app.command('Rotate the tokens in this text')
  await button('Rotate').click()
  await expect(app.pane('After')).toContainText('1 token re-encrypted under Fernet')
  await expect(app.pane('Left as they were').getByRole('gridcell').first()).toHaveText('4')
  await expectAccessible(app.page)

  const after = await app.copiedBy(button('Copy result'))
  const [, hex = ''] = /\\x([\da-f]+)/.exec(after) ?? []
  expect(after.replace(hex, hexOf(email.token))).toBe(before)
  const token = parseFernet(Buffer.from(hex, 'hex').toString())
  expect(openFernet(fernetKey(Buffer.from(newKey, 'base64')), token)?.toString()).toBe(email.plaintext)
  expect(Number(token.timestamp)).toBe(email.timestamp)

  await app.answerDialogs(join(scratch, 'rotated.csv'))
  await button('Save the result').click()
  await expect(app.page.getByText('Saved rotated.csv.')).toBeVisible()
  expect(readFileSync(join(scratch, 'rotated.csv'), 'utf8')).toBe(after)
})

test('50,000 tokens are listed, and the text follows the selection', async ({ launch }) => {
  const { app, list, rows } = await inspecting(launch)
  await app.paste('Text', Array.from({ length: 50_000 }, (_, row) => `row${row + 1} ${foreign}`).join('\n'))
  await expect(app.screen.getByRole('tab', { name: 'Tokens' })).toContainText('50,000', { timeout: 60_000 })
  expect(await rows.count()).toBeLessThan(100)
  await list.press('End')
  await expect(app.pane('Text')).toContainText('row50000')
  await expect(app.pane('Text').locator('.line-numbers').filter({ hasText: '50000' })).toBeVisible()

  await app.paste('Text', email.token)
  await expect(rows).toHaveCount(1)
  await app.page.keyboard.type('typed ')
  await expect(app.pane('Text')).toContainText('typed')
})
