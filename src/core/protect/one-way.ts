import type { OneWayAction } from '../../shared/keys'
import type { BlindIndexMethod, Normalisation } from '../../shared/tokens'
import { type NamedKey, newestKey } from '../keys/held'
import type { Runtime } from '../runtime'
import { hashArgon2, isArgon2Hash } from '../tokens/argon2'
import { blindIndex, normaliseValue } from '../tokens/blind-index'

/** Turns a value into something from which it cannot be had back. */
export interface OneWay {
  action: OneWayAction
  /** Argon2 takes a third of a second for each value, on purpose. */
  slow: boolean
  apply(text: string): string | Promise<string>
  /** Whether a value is already this action's output, where that can be told. */
  isDone?(text: string): boolean
}

export interface IndexOptions {
  indexMethod?: BlindIndexMethod
  normalise?: readonly Normalisation[]
}

export function oneWayFor(runtime: Runtime, action: OneWayAction, options: IndexOptions = {}): OneWay {
  if (action === 'hash')
    return { action, slow: true, apply: (text) => hashArgon2(text), isDone: isArgon2Hash }
  if (action === 'mask') return { action, slow: false, apply: mask }
  const { indexMethod: method = 'hmac-sha256', normalise = [] } = options
  // Steps that conflict are refused now, not at the first value.
  normaliseValue('', normalise)
  let key: Promise<NamedKey> | undefined
  return {
    action,
    slow: method === 'argon2',
    async apply(text) {
      const { secret } = await (key ??= newestKey(runtime, 'blindIndexKey'))
      return (await blindIndex(text, { key: secret, method, normalise })).toString('hex')
    },
  }
}

/** A card number keeps its last four digits. Anything else keeps nothing, not even its length. */
async function mask(text: string): Promise<string> {
  if (/^\*{8,15}\d{4}$/.test(text)) return text
  const digits = /^\d[\d -]{11,30}\d$/.test(text) ? text.replace(/\D/g, '') : ''
  const isCard = digits !== '' && (await import('card-validator')).default.number(digits).isValid
  return isCard ? digits.slice(-4).padStart(digits.length, '*') : '********'
}
