import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { sealerFor } from '../providers/sealer'
import { python, pythonLacks, startMoto } from '../testing/moto'
import { testRuntime } from '../testing/runtime'
import { factsOf, findTokens } from '../tokens/kinds'
import { formatVectors, hexOf, pydantic } from '../tokens/testing/examples'
import { UNWATCHED } from '../work'
import { rotate } from './rotate'

const { token, key, plaintext } = pydantic.cases.find((vector) => vector.plaintext === 'v1:int:42')
const newKey = formatVectors('fernet').cases[0].key

const OPEN_ENVELOPE = `
import boto3
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
blob = bytes.fromhex(given['hex'])
end = 4 + int.from_bytes(blob[2:4], 'big')
kms = boto3.client('kms', region_name='eu-west-1', endpoint_url=given['url'])
key = kms.decrypt(CiphertextBlob=blob[4:end])['Plaintext']
print(json.dumps(AESGCM(key).decrypt(blob[end:end + 12], blob[end + 12:], None).decode()))`
const OPEN_FERNET = `
from cryptography.fernet import Fernet
print(json.dumps(Fernet(given['key']).decrypt(given['token']).decode()))`

describe.skipIf(pythonLacks('moto', 'boto3', 'cryptography'))(
  'rotation with KMS [needs Python’s moto, boto3 and cryptography]',
  { timeout: 120_000 },
  () => {
    let moto
    beforeAll(async () => void (moto = await startMoto()), 120_000)
    afterAll(() => moto?.stop())
    const runtime = (env = {}) =>
      testRuntime({ env: { ...moto.env, ENCRYPTION_KEY: `${newKey},${key}`, ...env } })
    const run = (text, options = {}, env = {}) => rotate(runtime(env), { text }, options, UNWATCHED)

    it('moves Fernet in bytea to an envelope in bytea, which Python opens', async () => {
      const { text } = await run(`\\x${hexOf(token)}`, { provider: 'aws' })
      expect(text).toMatch(/^\\xc001[\da-f]+$/)
      expect(python(OPEN_ENVELOPE, { url: moto.url, hex: text.slice(2) })).toBe(plaintext)
    })

    it('writes base64 in plain text, and drops it on the way back', async () => {
      const there = await run(JSON.stringify({ a: token, b: `b'${token}'` }), { provider: 'aws' })
      expect(JSON.parse(there.text)).toEqual({
        a: expect.stringMatching(/^wAE/),
        b: expect.stringMatching(/^b'\\xc0\\x01/),
      })
      const { a, b } = JSON.parse((await run(there.text, { provider: 'fernet' })).text)
      expect(python(OPEN_FERNET, { key: newKey, token: a })).toBe(plaintext)
      expect(b).toMatch(/^b'gAAAAA[\w=-]+'$/)
    })

    it('keeps a message’s form and context under the new key', async () => {
      const sealer = await sealerFor(runtime(), 'aws', { awsForm: 'sdk' })
      const [message] = await sealer.seal(
        [{ type: 'string', text: 'x', context: { tenant: '42' } }],
        UNWATCHED,
      )
      const arn = await moto.createKey()
      const { text, notices } = await run(message, {}, { AWS_KMS_KEY_ARN: arn })
      expect(findTokens(text).map(factsOf)).toMatchObject([{ keyArns: [arn], context: { tenant: '42' } }])
      expect(notices).toEqual([])
    })

    it('moves a raw blob only to a named provider', async () => {
      const { CiphertextBlob: blob } = await moto.call('Encrypt', {
        KeyId: moto.arn,
        Plaintext: btoa('hello'),
      })
      expect(await run(blob)).toMatchObject({ text: blob, failures: [{ code: 'token/needs-provider' }] })
      const { text } = await run(blob, { provider: 'fernet' })
      expect(python(OPEN_FERNET, { key: newKey, token: text })).toBe('hello')
    })
  },
)
