import { findTokens } from '../tokens/kinds'
import { leavesOf } from './leaves'
import { MAX_SAMPLE_VALUES, type Protection, type SchemaModel, type Traits } from './model'

const HASH = /argon2|bcrypt|scrypt|pbkdf2|phc|hash|password/
/** A signed token can be read by anyone, and is a credential itself. */
const NOT_PROTECTION = /^jw[ts]$/
/** Hex in a dump, or a quoted `bytes` value, leaves a little round a token. */
const WRAPPING = 6
const SHORTEST_TOKEN = 24

/**
 * Keeps the first distinct values, and after those the shortest. A token is longer than what it hides, so one
 * value that was left in clear among thousands is still among the samples.
 */
export function addSample(traits: Traits, text: string): void {
  const values = (traits.values ??= [])
  if (values.length < MAX_SAMPLE_VALUES) {
    if (!values.includes(text)) values.push(text)
    return
  }
  traits.valuesCut = true
  const last = values.length - 1
  if (text !== '' && text.length < (values[last] || text + ' ').length) values[last] = text
}

/** Marks the fields whose sample values are all tokens or hashes. */
export function noteTokens(models: readonly SchemaModel[]): void {
  for (const { field } of leavesOf(models)) {
    const values = field.values?.filter((value) => value !== '')
    if (field.protection || !values?.length) continue
    const kinds = new Set<string | undefined>()
    for (const value of values) if (!kinds.has(undefined)) kinds.add(kindOf(value))
    const [kind] = kinds
    if (kind && !kinds.has(undefined)) field.protection = protectionBy(kind, field.valuesCut !== true)
  }
}

function kindOf(value: string): string | undefined {
  if (value.length < SHORTEST_TOKEN || /^\S+ \S+ /.test(value)) return undefined
  const [token] = findTokens(value)
  const whole = token && token.end - token.start >= value.trim().length - WRAPPING
  return whole && !NOT_PROTECTION.test(token.kind) ? token.kind : undefined
}

function protectionBy(kind: string, certain: boolean): Protection {
  const hashed = HASH.test(kind)
  const what = `${hashed ? 'hashes' : 'tokens'} (${kind})`
  return {
    kind: hashed ? 'hashed' : 'encrypted',
    certain,
    reason: certain ? `Its values are all ${what}.` : `The values that were sampled are all ${what}.`,
  }
}
