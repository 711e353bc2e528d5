import type { TextKind } from '../kind'
import { base64Bytes, exactLength, jsonObjectIn, paddedLength, segment } from '../parts'
import { kindOfShape } from './shape'

const BASE64 = '[A-Za-z0-9+/=]*'
const RANDOM = 'Random, so equal values encrypt differently.'
const TAG = 'Shows any change.'

export const vaultKind = kindOfShape({
  id: 'vault',
  start: 'vault:v',
  pattern: `vault:v(\\d{1,9}):([A-Za-z0-9+/]{20}${BASE64})`,
  facts: ([keyVersion]) => ({ version: `v${keyVersion}`, keyVersion: Number(keyVersion) }),
  explain: ([keyVersion, body]) => ({
    segments: [
      ...segment(
        'vault',
        'Vault transit',
        'Made by HashiCorp Vault’s transit engine, which alone can decrypt it.',
      ),
      ...segment(
        `v${keyVersion}`,
        'key version',
        'Which version of the key encrypted it. The key is not named.',
      ),
      ...segment(body, 'ciphertext', 'By default a nonce, the value and a tag (unconfirmed).'),
    ],
    givesAway: [`It uses version ${keyVersion} of its key.`, 'Its length follows the length of the value.'],
  }),
})

export const sopsKind = kindOfShape({
  id: 'sops',
  start: String.raw`ENC\[`,
  pattern: `ENC\\[AES256_GCM,data:(${BASE64}),iv:(${BASE64}),tag:(${BASE64}),type:(\\w{1,10})\\]`,
  facts: ([data = '', , , type]) => ({ cipher: 'AES-256-GCM', type, plaintextBytes: base64Bytes(data) }),
  explain: ([data = '', iv, tag, type]) => ({
    segments: [
      ...segment('ENC[AES256_GCM', 'SOPS value', 'Its key is in the sops section of the file it came from.'),
      ...segment(data, 'data', 'The encrypted value.'),
      ...segment(iv, 'iv', RANDOM),
      ...segment(tag, 'tag', 'Shows any change, and a move to another place in the file.'),
      ...segment(type, 'type', 'The type that decryption restores. Anyone can read it.'),
    ],
    givesAway: [
      `The value’s type is ${type}.`,
      type === 'bool'
        ? `The value is ${base64Bytes(data) === 4}: the length shows it.`
        : exactLength(base64Bytes(data)),
    ],
  }),
})

/** CSV doubles the quotes. */
const quoted = (source: string): string => String.raw`\s{0,40}"{1,2}${source}"{1,2}\s{0,40}`
const railsHeader = (name: string): string => `(?=[^{}]{0,400}?${quoted(name)}:${quoted(`(${BASE64})`)})`

export const railsKind = kindOfShape({
  id: 'rails',
  start: String.raw`\{\s{0,40}"{1,2}p"`,
  pattern: `\\{${quoted('p')}:${quoted(`(${BASE64})`)},${quoted('h')}: ?\\{${railsHeader('iv')}${railsHeader('at')}[^{}]{1,600}\\}\\s{0,40}\\}`,
  facts: ([payload = '']) => ({ cipher: 'AES-256-GCM', ciphertextBytes: base64Bytes(payload) }),
  explain: ([payload, iv, tag]) => ({
    segments: [
      ...segment(payload, 'p: payload', 'The value, as Active Record encryption stores it.'),
      ...segment(iv, 'iv', 'Random, or derived from the value in a deterministic attribute.'),
      ...segment(tag, 'at: tag', TAG),
    ],
    givesAway: [
      'Its length is the length of the value, unless that was long enough to be compressed.',
      'In a deterministic attribute, equal values give equal ciphertext.',
    ],
  }),
})

function laravelParts(token = ''): Partial<Record<'iv' | 'value' | 'mac' | 'tag', string>> {
  return Object.fromEntries(
    Object.entries(jsonObjectIn(token) ?? {}).filter(([, part]) => typeof part === 'string'),
  )
}

const laravelShape = kindOfShape({
  id: 'laravel',
  start: 'eyJpdiI6',
  pattern: '(?<![+/])(eyJpdiI6[A-Za-z0-9+/]*={0,2})',
  facts: ([token]) => ({ cipher: laravelParts(token).tag ? 'AES-GCM' : 'AES-CBC with HMAC-SHA256' }),
  explain([token]) {
    const { iv, value = '', mac, tag } = laravelParts(token)
    return {
      segments: [
        ...segment(iv, 'iv', RANDOM),
        ...segment(
          value,
          'value',
          'Encrypted under the application’s APP_KEY, often after PHP’s serialize().',
        ),
        ...segment(mac, 'mac', TAG),
        ...segment(tag, 'tag', TAG),
      ],
      givesAway: [(tag ? exactLength : paddedLength)(base64Bytes(value))],
    }
  },
})

export const laravelKind: TextKind = {
  ...laravelShape,
  read(text, start) {
    const found = laravelShape.read(text, start)
    const { value, mac } = laravelParts(found?.token)
    return value !== undefined && mac !== undefined ? found : undefined
  },
}
