import { type Node, type ParseError, parseTree } from 'jsonc-parser'
import { SealbenchError } from '../../shared/errors'
import { LineIndex } from '../../shared/lines'
import { parseJson } from '../payload/formats/json'
import { type Remark, SyntaxFault } from '../payload/model'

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
