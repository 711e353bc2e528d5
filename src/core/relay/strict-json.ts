import { MAX_DEPTH } from '../../shared/limits'
import { plural } from '../../shared/wording'
import { parseJson } from '../payload/formats/json'
import {
  type Key,
  type Leaf,
  type Payload,
  type PayloadNode,
  payloadOf,
  SyntaxFault,
  type Writer,
} from '../payload/model'

const [QUOTE, BACKSLASH, COMMA, COLON, SPACE, OPEN_OBJECT, CLOSE_OBJECT, OPEN_LIST, CLOSE_LIST] = [
  0x22, 0x5c, 0x2c, 0x3a, 0x20, 0x7b, 0x7d, 0x5b, 0x5d,
]
const LITERAL = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y

/** A small compressed body can hold more values than fit in memory. */
const MAX_VALUES = 2_000_000

const { write } = parseJson('0').documents[0] as { write: Writer }

/**
 * JSON as it travels. A file may have comments, but a request may not: no selector reaches what is in one. The tree
 * is the one that `parseJson` builds, in a third of the time, which is what lets the proxy keep its pace.
 */
export function parseStrictJson(text: string): Payload {
  const scanner = new Scanner(text)
  try {
    const root = scanner.value(0, 0)
    if (!Number.isNaN(scanner.peek())) throw new SyntaxError()
    return payloadOf([root])
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error
    // The tolerant parser explains every fault but the ones it tolerates.
    parseJson(text)
    throw new SyntaxFault('it has a comment or a trailing comma.', scanner.at)
  }
}

export function tooManyValues(limit: number, offset: number): SyntaxFault {
  return new SyntaxFault(`The body has more than ${plural(limit, 'value')}.`, offset, {
    code: 'input/too-large',
  })
}

class Scanner {
  at = 0
  private values = 0
  private readonly text: string

  constructor(text: string) {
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
    if (++this.values > MAX_VALUES) throw tooManyValues(MAX_VALUES, this.at)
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
    return { kind: 'leaf', key, type, text, start, end: this.at, write }
  }

  private children(closing: number, depth: number): PayloadNode[] {
    if (depth > MAX_DEPTH) throw new SyntaxError()
    const children: PayloadNode[] = []
    this.at++
    if (this.takes(closing)) return children
    do children.push(this.value(closing === CLOSE_LIST ? children.length : this.name(), depth))
    while (this.takes(COMMA))
    if (!this.takes(closing)) throw new SyntaxError()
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
