import type { ScalarType } from '../../../shared/payload'
import type { Curve } from './curves'

export interface Version {
  name: string
  curve: Curve
  /** Whether the shared secret is the AES key itself, or is hashed first. */
  key: 'raw' | 'hashed'
  /** What is authenticated beside the value: nothing, the app's key, or a header with both keys. */
  aad: 'none' | 'app' | 'v2'
  metadata: boolean
}

/** By tag, which is compared as text: `QkTC` does not decode to its name. The oldest tokens have none. */
export const VERSIONS = {
  '': { name: 'untagged', curve: 'secp256k1', key: 'raw', aad: 'none', metadata: false },
  RFVC: { name: 'DUB', curve: 'secp256k1', key: 'raw', aad: 'none', metadata: false },
  T1JL: { name: 'ORK', curve: 'prime256v1', key: 'raw', aad: 'none', metadata: false },
  Tk9D: { name: 'NOC', curve: 'prime256v1', key: 'hashed', aad: 'app', metadata: false },
  QlJV: { name: 'BRU', curve: 'secp256k1', key: 'hashed', aad: 'app', metadata: true },
  TENZ: { name: 'LCY', curve: 'prime256v1', key: 'hashed', aad: 'app', metadata: true },
  S0lS: { name: 'KIR', curve: 'secp256k1', key: 'hashed', aad: 'v2', metadata: true },
  QkTC: { name: 'BFS', curve: 'prime256v1', key: 'hashed', aad: 'v2', metadata: true },
} as const satisfies Record<string, Version>

export type VersionTag = keyof typeof VERSIONS

export const NONCE_BYTES = 12
export const TAG_BYTES = 16

/** The three binary parts stay in base64 until they are needed. */
export interface EvervaultToken {
  debug: boolean
  tag: VersionTag
  /** Absent where the token leaves it out, which means a string. */
  type?: ScalarType
  nonce: string
  ephemeralKey: string
  body: string
}

export const TAGS = Object.keys(VERSIONS).filter(Boolean).join('|')
const BASE64 = '[A-Za-z0-9+/]'
// `{22}` then `*` rather than `{22,}`, which overflows the matcher's stack on a body of some megabytes.
const TOKEN_SOURCE = `ev:(debug:)?(?:(${TAGS}):)?(?:(string|number|boolean):)?(${BASE64}{16}):(${BASE64}{44}):(${BASE64}{22}${BASE64}*={0,2}):\\$`
const WHOLE_TOKEN = new RegExp(`^${TOKEN_SOURCE}$`)

export function parseEvervaultToken(text: string): EvervaultToken | undefined {
  const match = WHOLE_TOKEN.exec(text)
  if (!match) return undefined
  const [, debug, tag = '', type, nonce = '', ephemeralKey = '', body = ''] = match
  return {
    debug: debug !== undefined,
    tag: tag as VersionTag,
    type: type as ScalarType | undefined,
    nonce,
    ephemeralKey,
    body,
  }
}

export function isEvervaultToken(text: string): boolean {
  return WHOLE_TOKEN.test(text)
}

export const DEBUG_CONFIG_BYTE = 0x80

/** The first byte of a `v2` header, outside debug mode. */
export function configByte(tag: VersionTag, type: ScalarType): number {
  return (['string', 'number', 'boolean'].indexOf(type) << 4) | (tag === 'QkTC' ? 1 : 0)
}
