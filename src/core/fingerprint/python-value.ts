import type { PayloadNode } from '../payload/model'

/** A value as `json.loads` gives it: a bigint is an int, a number is a float, and a map keeps its key order. */
export type PythonValue = null | boolean | string | bigint | number | PythonValue[] | PythonDict
export type PythonDict = Map<string, PythonValue>

export function toPythonValue(node: PayloadNode): PythonValue {
  if (node.kind === 'array') return node.children.map(toPythonValue)
  if (node.kind !== 'leaf')
    return new Map(node.children.map((child) => [String(child.key), toPythonValue(child)]))
  if (node.type === 'number') return /[.eE]/.test(node.text) ? Number(node.text) : BigInt(node.text)
  if (node.type === 'boolean') return node.text === 'true'
  return node.type === 'null' ? null : node.text
}

/** Python's order of strings. JavaScript's own puts an emoji before U+FF5E. */
export function byCodePoint(a: string, b: string): number {
  const shared = Math.min(a.length, b.length)
  let at = 0
  while (at < shared && a.charCodeAt(at) === b.charCodeAt(at)) at++
  return at === shared ? a.length - b.length : (a.codePointAt(at) ?? 0) - (b.codePointAt(at) ?? 0)
}

/** A finite float: in plain digits from `smallestPlain` up to 1e16, and with an exponent outside that. */
export function floatText(value: number, smallestPlain: number, exponent: (power: number) => string): string {
  if (Object.is(value, -0)) return '-0.0'
  const size = Math.abs(value)
  if (size === 0 || (size >= smallestPlain && size < 1e16))
    return Number.isInteger(value) ? `${value}.0` : String(value)
  const [digits, power] = value.toExponential().split('e')
  return `${digits}e${exponent(Number(power))}`
}

/** Python's `repr`. */
export function repr(value: PythonValue): string {
  if (value === null) return 'None'
  if (typeof value === 'boolean') return value ? 'True' : 'False'
  if (typeof value === 'string') return stringRepr(value)
  if (typeof value === 'bigint') return String(value)
  if (typeof value === 'number') return floatRepr(value)
  if (Array.isArray(value)) return `[${value.map(repr).join(', ')}]`
  return `{${[...value].map(([key, item]) => `${stringRepr(key)}: ${repr(item)}`).join(', ')}}`
}

function floatRepr(value: number): string {
  if (!Number.isFinite(value)) return value < 0 ? '-inf' : 'inf'
  return floatText(value, 1e-4, (power) => (power < 0 ? '-' : '+') + String(Math.abs(power)).padStart(2, '0'))
}

const SHORT_ESCAPES: Record<string, string> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t' }

/** Also a valid Python literal for any text. */
export function stringRepr(
  text: string,
  quote = text.includes("'") && !text.includes('"') ? '"' : "'",
): string {
  const escaped = text.replace(/[\\'"]|(?! )[\p{C}\p{Z}]/gu, (found) => {
    if (found === '"' || found === "'") return found === quote ? `\\${quote}` : found
    const code = found.codePointAt(0) ?? 0
    const [letter, width] = code < 0x100 ? ['x', 2] : code < 0x10000 ? ['u', 4] : ['U', 8]
    return SHORT_ESCAPES[found] ?? `\\${letter}${code.toString(16).padStart(width, '0')}`
  })
  return quote + escaped + quote
}
