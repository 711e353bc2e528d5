import { SealbenchError } from '../../shared/errors'
import { byCodePoint, floatText, type PythonValue } from './python-value'

export interface OrjsonStyle {
  sortKeys: boolean
  /** From orjson 3.11.7, a positive exponent has its sign. */
  signedExponents: boolean
}

/** The text that `orjson.dumps` gives. */
export function orjson(value: PythonValue, style: OrjsonStyle): string {
  if (typeof value === 'bigint') return integerText(value)
  if (typeof value === 'number' && Number.isFinite(value))
    return floatText(value, 1e-5, (power) => (power > 0 && style.signedExponents ? `+${power}` : `${power}`))
  if (value === null || typeof value !== 'object') return JSON.stringify(value)
  if (Array.isArray(value)) return `[${value.map((item) => orjson(item, style)).join(',')}]`
  const entries = style.sortKeys ? [...value].sort(([a], [b]) => byCodePoint(a, b)) : [...value]
  return `{${entries.map(([key, item]) => `${JSON.stringify(key)}:${orjson(item, style)}`).join(',')}}`
}

function integerText(value: bigint): string {
  if (value >= -(2n ** 63n) && value < 2n ** 64n) return String(value)
  throw new SealbenchError(
    'input/not-hashable',
    'It holds an integer of more than 64 bits, which pydantic-identity cannot hash either.',
  )
}
