import { MAX_DEPTH } from '../../../shared/limits'
import { type Key, type Leaf, type PayloadNode, tooManyValues, type Writer } from '../model'

const [QUOTE, BACKSLASH, COMMA, COLON, SPACE, OPEN_OBJECT, CLOSE_OBJECT, OPEN_LIST, CLOSE_LIST] = [
  0x22, 0x5c, 0x2c, 0x3a, 0x20, 0x7b, 0x7d, 0x5b, 0x5d,
]
const LITERAL = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y
const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/
const MAY_NEED_ESCAPES = /[^ !#-[\]-~]/
/** Up to this many members, comparing keys is cheaper than a set of them. */
const FEW_MEMBERS = 12

export const writeJson: Writer = ({ type, text }) => {
  if (type === 'boolean' || (type === 'number' && JSON_NUMBER.test(text))) return text
  // Quoting makes no copy, which counts where there are a million tokens.
  return MAY_NEED_ESCAPES.test(text) ? JSON.stringify(text) : `"${text}"`
}

/** `root` is absent where the text is not strict JSON, and `at` is then where it stops being so. */
export interface Scan {
  root?: PayloadNode
  at: number
  hasDuplicates: boolean
}

/** Reads strict JSON several times faster than the tolerant parser, and explains nothing. */
export function scanJson(text: string, { maxValues = Infinity, findDuplicates = false }): Scan {
  const scanner = new Scanner(text, maxValues, findDuplicates)
  let root: PayloadNode | undefined
  try {
    root = scanner.value(0, 0)
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error
  }
  const whole = Number.isNaN(scanner.peek())
  return { root: whole ? root : undefined, at: scanner.at, hasDuplicates: scanner.hasDuplicates }
}

function repeatsKey(members: readonly PayloadNode[]): boolean {
  if (members.length > FEW_MEMBERS) return new Set(members.map(({ key }) => key)).size < members.length
  for (let later = 1; later < members.length; later++)
    for (let earlier = 0; earlier < later; earlier++)
      if (members[earlier]?.key === members[later]?.key) return true
  return false
}

class Scanner {
  at = 0
  hasDuplicates = false
  private values = 0
  private readonly text: string
  private readonly maxValues: number
  private readonly findDuplicates: boolean

  constructor(text: string, maxValues: number, findDuplicates: boolean) {
    this.findDuplicates = findDuplicates
    this.maxValues = maxValues
    this.text = text
  }

  /** The next character that is not white space. */
  peek(): number {
    let code = this.text.charCodeAt(this.at)
    while (code === SPACE || code === 0x0a || code === 0x0d || code === 0x09)
      code = this.text.charCodeAt(++this.at)
    return code
  }

  value(key: Key, depth: number): PayloadNode {
    if (++this.values > this.maxValues) throw tooManyValues(this.maxValues, this.at)
    const first = this.peek()
    const start = this.at
    if (first === QUOTE) return this.leaf(key, 'string', this.string(), start)
    if (first === OPEN_OBJECT)
      return { kind: 'object', key, children: this.children(CLOSE_OBJECT, depth + 1) }
    if (first === OPEN_LIST) return { kind: 'array', key, children: this.children(CLOSE_LIST, depth + 1) }
    LITERAL.lastIndex = start
    if (!LITERAL.test(this.text)) throw new SyntaxError()
    this.at = LITERAL.lastIndex
    const text = this.text.slice(start, this.at)
    return this.leaf(key, first < COLON ? 'number' : text === 'null' ? 'null' : 'boolean', text, start)
  }

  private leaf(key: Key, type: Leaf['type'], text: string, start: number): Leaf {
    return { kind: 'leaf', key, type, text, start, end: this.at, write: writeJson }
  }

  private children(closing: number, depth: number): PayloadNode[] {
    if (depth > MAX_DEPTH) throw new SyntaxError()
    const children: PayloadNode[] = []
    this.at++
    if (this.takes(closing)) return children
    do children.push(this.value(closing === CLOSE_LIST ? children.length : this.name(), depth))
    while (this.takes(COMMA))
    if (!this.takes(closing)) throw new SyntaxError()
    if (this.findDuplicates && closing === CLOSE_OBJECT) this.hasDuplicates ||= repeatsKey(children)
    return children
  }

  private name(): string {
    const name = this.peek() === QUOTE ? this.string() : undefined
    if (name === undefined || !this.takes(COLON)) throw new SyntaxError()
    return name
  }

  private takes(code: number): boolean {
    if (this.peek() !== code) return false
    this.at++
    return true
  }

  private string(): string {
    const { text, at: start } = this
    let end = start + 1
    let escaped = false
    for (let code = text.charCodeAt(end); code !== QUOTE; code = text.charCodeAt(++end)) {
      if (!(code >= SPACE)) throw new SyntaxError()
      if (code !== BACKSLASH) continue
      escaped = true
      end++
    }
    this.at = end + 1
    return escaped ? (JSON.parse(text.slice(start, this.at)) as string) : text.slice(start + 1, end)
  }
}
