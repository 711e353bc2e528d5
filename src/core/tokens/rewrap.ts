import type { KindId } from '../../shared/tokens'
import type { FoundToken } from './kind'
import { BASE64_WRAPPER } from './scan/encodings'

const BINARY = new Set<KindId>(['aws-esdk', 'aws-envelope', 'aws-kms', 'evervault-file'])
const HOLDS_BYTES = /^(?:base64|hex|Python bytes)|bytea/

/**
 * Spells a new token as an old one was spelled. `binary` says that it is bytes, given in base64. Base64 is how
 * text holds a binary token, so it comes and goes with the kind; every other wrapper stays.
 */
export function rewrap(old: FoundToken, token: string, binary: boolean): string {
  const wrappers = [...(old.wrappers ?? [])]
  if (!binary && BINARY.has(old.kind) && wrappers.at(-1) === BASE64_WRAPPER) wrappers.pop()
  if (binary && !wrappers.some(({ name }) => HOLDS_BYTES.test(name))) wrappers.push(BASE64_WRAPPER)
  const content = binary ? Buffer.from(token, 'base64').toString('latin1') : token
  return wrappers.reduceRight((inner, wrapper) => wrapper.wrap(inner), content)
}
