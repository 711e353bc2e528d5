import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { decryptValues, parseForTokens } from '../protect/decrypt'
import { scratchFolder, testRuntime } from '../testing/runtime'
import { fixture, readJson } from '../testing/vectors'
import { findTokens } from '../tokens/kinds'
import { UNWATCHED } from '../work'
import { decryptFile } from './files'
import { openerFor } from './opener'
import { bytesOf } from './plaintext'

const vectors = (name) => readJson(fixture(`formats/${name}.json`))
const open = (text, env, options) =>
  openerFor(testRuntime({ env }), options).open(findTokens(text), UNWATCHED)
const decrypt = async (text, env, format) =>
  decryptValues(await parseForTokens({ text, format }), openerFor(testRuntime({ env })), UNWATCHED)

test('Python’s Fernet tokens give their exact bytes, and bytes that are not text are never a value', async () => {
  for (const { key, token, plaintextHex } of vectors('fernet').cases) {
    const [opened] = await open(token, { ENCRYPTION_KEY: key })
    expect(bytesOf(opened).toString('hex')).toBe(plaintextHex)
    const { failures } = await decrypt(JSON.stringify([token]), { ENCRYPTION_KEY: key })
    expect(failures.map(({ code }) => code)).toEqual(opened.binary ? ['token/binary'] : [])
  }
})

test('a Fernet value decrypts however psql or Python printed it, wrapped lines included', async () => {
  for (const { key, text } of vectors('pydantic-encryption').pasted.filter(({ kind }) => kind === 'fernet'))
    expect(await decrypt(text, { ENCRYPTION_KEY: key })).toMatchObject({
      text: expect.stringContaining('ada@example.com'),
      failures: [],
    })
})

test('the key of a list that worked is named', async () => {
  for (const { keys, token, keyIndex } of vectors('fernet').rotation)
    expect(await open(token, { ENCRYPTION_KEY: keys.join() })).toMatchObject([
      keyIndex === null
        ? { error: { code: 'token/no-key' } }
        : { key: `ENCRYPTION_KEY, key ${keyIndex + 1}`, provider: 'fernet' },
    ])
})

test('a kind with no key, or none that Sealbench opens, loses only its own tokens', async () => {
  const { key, token, plaintext } = vectors('pydantic-encryption').cases.find(
    ({ type, path }) => type === 'int' && path !== 'model',
  )
  const envelope = Buffer.from(vectors('pydantic-encryption').awsEnvelope[0].blobHex, 'hex').toString(
    'base64',
  )
  const text = [envelope, token, `vault:v1:${'A'.repeat(60)}`, token.slice(0, -12)].join(' and ')
  expect(await open(text, { ENCRYPTION_KEY: key })).toMatchObject([
    { error: { code: 'key/missing' } },
    { plaintext, value: { type: 'number', text: plaintext.slice('v1:int:'.length) } },
    { error: { code: 'token/unsupported' } },
    { error: { code: 'token/damaged' } },
  ])
  expect(await open(envelope, { AWS_PROFILE: 'work' }, { offline: true })).toMatchObject([
    { error: { code: 'key/needs-service' } },
  ])
})

test('a CBC record is replaced whole, or only its ciphertext where it has other members', async () => {
  const { keyHex, record, plaintext } = vectors('aes-cbc-hmac').cases[0]
  const env = { SEALBENCH_CBC_KEY: keyHex }
  const { text, notices } = await decrypt(
    JSON.stringify({ a: record, b: { ...record, at: 1 }, c: JSON.stringify(record), d: 'x' }, null, 1),
    env,
  )
  expect(JSON.parse(text)).toEqual({
    a: plaintext,
    b: { ...record, encryptedData: plaintext, at: 1 },
    c: plaintext,
    d: 'x',
  })
  expect(notices).toEqual([{ message: expect.stringMatching(/^Unauthenticated.* 3 AES-CBC records/) }])
  const csv = await decrypt(`id,encrypted_data,iv\n1,${record.encryptedData},${record.iv}\n`, env, 'csv')
  expect(csv.text).toBe(`id,encrypted_data,iv\n1,"${plaintext.replaceAll('"', '""')}",${record.iv}\n`)
})

test('django-crypto-fields opens with its key folder and its secret table', async () => {
  const {
    keyFiles,
    cases: [{ column, crypt, plaintext }],
  } = vectors('django-crypto-fields')
  const env = { DJANGO_CRYPTO_FIELDS_KEY_PATH: scratchFolder() }
  for (const [name, content] of Object.entries(keyFiles))
    writeFileSync(join(env.DJANGO_CRYPTO_FIELDS_KEY_PATH, name), content, 'base64')
  const cryptTable = new Map([[crypt.hash, [Buffer.from(crypt.secretHex, 'hex')]]])
  expect(await open(`${column} ${column}`, env, { cryptTable })).toMatchObject([{ plaintext }, { plaintext }])
  expect(await open(column, env)).toMatchObject([{ error: { code: 'key/no-crypt-table' } }])
})

test('files that Evervault’s SDK encrypted open', async () => {
  const { cases, keys } = readJson(fixture('evervault/tokens.json'))
  const files = cases.filter(({ kind }) => kind === 'file')
  expect(files.length).toBeGreaterThan(0)
  for (const { key, token, plaintext } of files) {
    const runtime = testRuntime({ env: { SEALBENCH_SANDBOX_KEY: keys[key].privateKeyHex } })
    expect(
      (await decryptFile(Buffer.from(token, 'base64'), runtime, {}, UNWATCHED)).bytes.toString('base64'),
    ).toBe(plaintext)
  }
})
