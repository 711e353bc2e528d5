import { createHash } from 'node:crypto'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { SealbenchError } from '../../shared/errors'
import { SECRETS, SETTINGS } from '../../shared/keys'
import { fixture, readJson } from '../testing/vectors'
import { secretFault, settingFault } from './check'
import { planImport } from './env-file'
import { fernetKeyFault } from './fernet-key'
import { encodeEntry } from './saved-secrets'

const VECTORS = readJson(fixture('formats/fernet.json'))
const KEY = VECTORS.cases[0].key

test.each([
  ['correct horse battery staple', 'passphrase'],
  ['my-secret-key-that-is-32-bytes!!', 'passphrase'],
  [Buffer.from(KEY, 'base64').toString('hex'), 'hex'],
  [KEY.slice(0, -1), 'padding is missing'],
  [`b'${KEY}'`, "b'…'"],
  [btoa(KEY), 'twice'],
  [btoa(`${KEY}\n`), 'twice'],
  [btoa('sixteen bytes...'), 'holds 16 bytes'],
  [VECTORS.cases[0].token, 'token, not a key'],
])('the Fernet key %s is named as: %s', (key, fault) => {
  expect(fernetKeyFault(key)).toContain(fault)
})

test('every key that Python took in the vectors is taken', () => {
  const taken = VECTORS.edge.filter(({ python }) => python === 'ok').map(({ key }) => key)
  expect(taken.length).toBeGreaterThan(3)
  expect(taken.filter((key) => fernetKeyFault(key))).toEqual([])
})

test('an API key of another app is only a warning, and unknown shapes pass', () => {
  const key = `ev:key:1:madeUp:${createHash('sha512').update('app_1').digest('base64').slice(0, 6)}:tail`
  expect(secretFault('evervaultApiKey', key, { evervaultAppId: 'app_1' })).toBeUndefined()
  expect(secretFault('evervaultApiKey', key, { evervaultAppId: 'app_2' })?.severity).toBe('warning')
  expect(secretFault('evervaultApiKey', 'MTIzOmFiYw==', { evervaultAppId: 'app_2' })).toBeUndefined()
})

test('the longest secret and URL that pass fit one Windows credential', () => {
  const longest = (make, passes) =>
    make(Array.from({ length: 3000 }, (_, n) => n).findLast((n) => passes(make(n))))
  for (const letter of ['a', 'é']) {
    const url = longest(
      (n) => `https://a.example/${letter.repeat(n)}`,
      (text) => !settingFault('awsEndpoint', text),
    )
    const secret = longest(
      (n) => 's'.repeat(n),
      (text) => !secretFault('awsSessionToken', text, {}),
    )
    expect(Buffer.byteLength(encodeEntry({ secret, url }))).toBeLessThanOrEqual(2560)
  }
})

test.each([
  'http://api.example.com',
  'http://127.0.0.1.example.com',
  'https://user:pw@a.example',
  'file:///tmp',
  'api.evervault.com',
])('%s is refused as a URL', (url) => {
  expect(settingFault('evervaultUrl', url)?.severity).toBe('error')
})

test('an import previews no secret, and skips auto-fallback, references and bad keys', async () => {
  const text = [
    'PORT=80',
    'export ev_app_uuid=app_1',
    'EV_API_KEY="made-up-api-key"',
    'EV_DEMO_MODE=auto-fallback',
    `ENCRYPTION_KEY=${KEY},hunter2`,
    'BLIND_INDEX_SECRET_KEY=${FROM_VAULT}',
    'DJANGO_CRYPTO_FIELDS_KEY_PATH=keys',
  ].join('\r\n')
  const { rows, others, change } = await planImport(text, {}, '/srv/shop/.env')
  expect(change).toEqual({
    settings: { evervaultAppId: 'app_1', djangoKeyPath: expect.stringMatching(/srv.shop.keys$/) },
    secrets: [
      { kind: 'evervaultApiKey', secret: 'made-up-api-key' },
      { kind: 'fernetKey', secret: KEY },
    ],
  })
  expect([others, rows.filter(({ imported }) => !imported).map(({ variable }) => variable)]).toEqual([
    1,
    ['EV_DEMO_MODE', 'ENCRYPTION_KEY', 'BLIND_INDEX_SECRET_KEY'],
  ])
  expect(JSON.stringify(rows)).not.toMatch(/made-up|hunter2|PBGe/)
})

test('a credential is not imported without the URL that it was meant for', async () => {
  const { change } = await planImport('EV_API_KEY=k\nEV_API_URL=http://staging.example', {})
  expect(change).toEqual({ settings: {}, secrets: [] })
})

test('any text imports or is refused with a code', async () => {
  const names = Object.values({ ...SETTINGS, ...SECRETS }).flatMap(({ variables }) => variables)
  const line = fc
    .tuple(fc.constantFrom(...names, '__proto__'), fc.string({ unit: 'binary' }))
    .map((pair) => pair.join('='))
  await fc.assert(
    fc.asyncProperty(fc.array(fc.oneof(line, fc.string())), async (lines) => {
      const outcome = await planImport(lines.join('\n'), {}).catch((error) => error)
      expect(outcome instanceof SealbenchError || Array.isArray(outcome.rows)).toBe(true)
    }),
  )
})
