import { isUtf8 } from 'node:buffer'
import { SealbenchError } from '../../shared/errors'
import type { Scalar } from '../../shared/payload'

/** What pydantic-encryption's typed columns hold: `v1:<type>:<data>`. */
export interface TypedText {
  /** Python's name for it, such as `int` or `datetime`. */
  type: string
  value: Scalar
}

const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[-+]?\d+)?$/i
const NUMERIC_TYPES = new Set(['int', 'float', 'decimal'])

export function toTypedText({ type, text }: Scalar): string {
  if (type === 'boolean' && /^(?:true|false)$/i.test(text)) return `v1:bool:${text.toLowerCase()}`
  // Other spellings of a number, such as YAML's 0x1F, are ones that Python's int() and float() refuse.
  if (type !== 'number' || !JSON_NUMBER.test(text)) return `v1:str:${text}`
  if (/^-?\d+$/.test(text)) return `v1:int:${text}`
  return `v1:${fitsFloat(text) ? 'float' : 'decimal'}:${text}`
}

/** Undefined for bare text. Types that JSON lacks, and numbers it cannot write, come back as strings. */
export function fromTypedText(plaintext: string): TypedText | undefined {
  const [prefix, type] = /^v1:([^:]*):/.exec(plaintext) ?? []
  if (prefix === undefined || type === undefined) return undefined
  const text = plaintext.slice(prefix.length)
  if (type === 'bool') return { type, value: { type: 'boolean', text: String(text === 'true') } }
  const numeric = NUMERIC_TYPES.has(type) && JSON_NUMBER.test(text)
  return { type, value: { type: numeric ? 'number' : 'string', text } }
}

/** The value in a Fernet or AWS plaintext, typed or bare. */
export function valueOf(plaintext: Buffer): Scalar {
  if (!isUtf8(plaintext)) {
    throw new SealbenchError('token/binary', 'This token opens, but holds bytes that are not text.', {
      hint: 'Inspect it to see them in hex.',
    })
  }
  const text = plaintext.toString()
  return fromTypedText(text)?.value ?? { type: 'string', text }
}

/** Whether a double keeps every digit. One that does not is stored as a decimal, which does. */
function fitsFloat(text: string): boolean {
  const double = Number(text)
  if (text.length > 400 || !Number.isFinite(double)) return false
  const significant = (number: string): string => number.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '')
  return significant(String(double)) === significant(text)
}
