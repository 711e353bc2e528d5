import { type Node, type ParseError, parseTree } from 'jsonc-parser'
import { SealbenchError } from '../../shared/errors'
import { LineIndex } from '../../shared/lines'
import { parseJson } from '../payload/formats/json'
import { type Edit, type Remark, SyntaxFault } from '../payload/model'

export interface JsonText {
  root: Node
  /** Keys that an object holds twice. */
  duplicates: Remark[]
  /** Where the first comment or trailing comma is. */
  looseAt?: number
}

/** A JSON file of the user's, as a tree with ranges, so that it can be edited without being reprinted. */
export function parseJsonText(source: string, what: string): JsonText {
  const text = source.replace(/^\ufeff/, ' ')
  if (text.trim() === '') throw new SealbenchError('input/empty', `${what} is empty.`)
  try {
    const { remarks } = parseJson(text)
    const loose: ParseError[] = []
    parseTree(text, loose, { disallowComments: true })
    const root = parseTree(text, [], { allowTrailingComma: true })
    if (!root) throw new SyntaxFault('a value is expected here.', 0)
    return { root, duplicates: remarks, looseAt: loose[0]?.offset }
  } catch (error) {
    if (!(error instanceof SyntaxFault)) throw error
    throw new SealbenchError(error.code, `${what} is not valid JSON: ${error.message}`, {
      hint: error.hint,
      place: new LineIndex(text).placeOf(error.offset),
    })
  }
}

export function member(object: Node | undefined, name: string): Node | undefined {
  if (object?.type !== 'object') return undefined
  return object.children?.find((property) => property.children?.[0]?.value === name)?.children?.[1]
}

/** Makes edits that follow a text's own indentation and line ends. */
export class JsonEditor {
  private readonly text: string
  private readonly lineEnd: string
  private readonly step: string

  constructor(text: string) {
    this.text = text
    this.lineEnd = text.includes('\r\n') ? '\r\n' : '\n'
    this.step = /\n([ \t]+)\S/.exec(text)?.[1] ?? (text.trim().includes('\n') ? '  ' : '')
  }

  replace(node: Node, value: unknown): Edit {
    const text = this.print(value, this.indentAt(node.offset))
    return { start: node.offset, end: node.offset + node.length, text }
  }

  append(list: Node, items: readonly unknown[]): Edit {
    const last = list.children?.at(-1)
    if (!last) return this.replace(list, items)
    return this.after(last, (indent) => items.map((item) => this.print(item, indent)))
  }

  set(object: Node, name: string, value: unknown): Edit {
    const present = member(object, name)
    const last = object.children?.at(-1)
    if (present) return this.replace(present, value)
    if (!last) return this.replace(object, { [name]: value })
    return this.after(last, (indent) => [`${JSON.stringify(name)}: ${this.print(value, indent)}`])
  }

  /** Takes a member out with the comma that follows it, or the one before it if it is the last. */
  remove(object: Node, name: string): Edit | undefined {
    const properties = object.children ?? []
    const index = properties.findIndex((property) => property.children?.[0]?.value === name)
    const [before, property, after] = [properties[index - 1], properties[index], properties[index + 1]]
    if (!property) return undefined
    if (after) return { start: property.offset, end: after.offset, text: '' }
    const start = before ? before.offset + before.length : property.offset
    return { start, end: property.offset + property.length, text: '' }
  }

  private after(last: Node, print: (indent?: string) => string[]): Edit {
    const indent = this.indentAt(last.offset)
    const ownLine = this.text[last.offset - indent.length - 1] === '\n'
    const separator = ownLine ? `,${this.lineEnd}${indent}` : ', '
    const end = last.offset + last.length
    return { start: end, end, text: separator + print(ownLine ? indent : undefined).join(separator) }
  }

  private indentAt(offset: number): string {
    const start = this.text.lastIndexOf('\n', offset) + 1
    return /^[ \t]*/.exec(this.text.slice(start, Math.min(offset, start + 200)))?.[0] ?? ''
  }

  /** On one line where there is no indentation to follow. */
  private print(value: unknown, indent?: string): string {
    if (indent === undefined) return JSON.stringify(value)
    return JSON.stringify(value, null, this.step).replaceAll('\n', this.lineEnd + indent)
  }
}
