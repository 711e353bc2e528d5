import { createHash, createHmac } from 'node:crypto'
import { SealbenchError } from '../../shared/errors'
import { type BlindIndexMethod, type Normalisation, NORMALISATIONS } from '../../shared/tokens'
import { ARGON2_DEFAULTS, rawArgon2 } from './argon2'

export interface BlindIndexOptions {
  /** Used as text, even where it looks like base64 or hex. */
  key: string
  method: BlindIndexMethod
  normalise: readonly Normalisation[]
  /** An empty salt differs from none. */
  salt?: Buffer
}

/** Python's whitespace, which is not quite JavaScript's. */
const WHITESPACE = /[\t-\r\x1c-\x20\x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]+/

const STEPS: Record<Normalisation, (text: string) => string> = {
  strip_whitespace: (text) => text.split(WHITESPACE).filter(Boolean).join(' '),
  strip_non_characters: (text) => text.replace(/[^a-zA-Z]/g, ''),
  strip_non_digits: (text) => text.replace(/\D/g, ''),
  normalize_to_lowercase: (text) => text.toLowerCase(),
  normalize_to_uppercase: (text) => text.toUpperCase(),
}

const CONFLICTS: [Normalisation, Normalisation][] = [
  ['strip_non_characters', 'strip_non_digits'],
  ['normalize_to_lowercase', 'normalize_to_uppercase'],
]

export function normaliseValue(value: string, steps: readonly Normalisation[]): string {
  const conflict = CONFLICTS.find((pair) => pair.every((step) => steps.includes(step)))
  if (conflict)
    throw new SealbenchError('usage/normalisation', `${conflict.join(' and ')} cannot be used together.`)
  return NORMALISATIONS.reduce((text, step) => (steps.includes(step) ? STEPS[step](text) : text), value)
}

/** The 32 bytes that pydantic-encryption stores. */
export async function blindIndex(
  value: string,
  { key, method, normalise, salt }: BlindIndexOptions,
): Promise<Buffer> {
  let message = Buffer.from(normaliseValue(value, normalise))
  if (salt) {
    const length = Buffer.alloc(4)
    length.writeUInt32BE(salt.length)
    message = Buffer.concat([length, salt, message])
  }
  if (method === 'hmac-sha256') return createHmac('sha256', key).update(message).digest()
  const keySalt = createHash('sha256').update(key).digest().subarray(0, 16)
  return rawArgon2(message, { ...ARGON2_DEFAULTS, lanes: 1, salt: keySalt }, 32)
}
