import { SealbenchError } from '../../shared/errors'
import { MAX_INPUT_BYTES, MEGABYTE } from '../../shared/limits'
import type { TextRange } from '../../shared/lines'
import { detectFormat } from '../input/detect'
import { type Cell as CsvCell, readRows, sniffDialect } from '../payload/formats/csv-rows'
import type { PayloadNode } from '../payload/model'
import { parsePayload, type Source } from '../payload/parse'
import { findAllTokens } from '../tokens/kinds'

/** One value of a table. Its text has no quotes or padding, and is empty for a null. */
export interface Cell extends TextRange {
  column: string
  text: string
}

export interface Table {
  cells: Iterable<Cell>
  /** False where a log or prose could look the same. */
  certain: boolean
}

/** The line under a header, as psql, mysql and sqlite3 draw it. */
const RULE = /^[+|├]?[-─]{3}[-─+|┼┤]*\r?$/m
const RECORD_HEADING = /^-\[ RECORD \d+ \]/m
const BAR = /[|│]/g
const HEAD_LENGTH = 16_384

/** The cells of psql output, CSV, or JSON rows, in source order. Undefined for any other text. */
export async function readTable(source: Source): Promise<Table | undefined> {
  const { text } = source
  const { format, certain } = detectFormat(text, source.fileName)
  const head = text.slice(0, HEAD_LENGTH)
  if (RECORD_HEADING.test(head)) return { cells: expandedCells(text), certain: true }
  const rule = format === 'yaml' && certain ? undefined : RULE.exec(head)
  if (rule && rule[0].length > 4) return { cells: alignedCells(text), certain: /[+┼]/.test(rule[0]) }
  if (format === 'csv') return { cells: csvCells(text), certain }
  if (format !== 'json' && format !== 'ndjson') return undefined
  if (text.length > MAX_INPUT_BYTES)
    throw new SealbenchError('input/too-large', `The JSON is larger than ${MAX_INPUT_BYTES / MEGABYTE} MB.`)
  const { documents } = await parsePayload({ text, format })
  return { cells: jsonCells(documents, ''), certain }
}

function* linesOf(text: string): Generator<{ line: string; start: number }> {
  for (const { 0: line, index } of text.matchAll(/[^\r\n]+/g)) yield { line, start: index }
}

function padded(column: string, raw: string, start: number): Cell {
  const text = raw.trim()
  const from = start + raw.length - raw.trimStart().length
  return { column, text, start: from, end: from + text.length }
}

function* alignedCells(text: string): Generator<Cell> {
  let previous = ''
  let header: string | undefined
  let continued = false
  for (const { line, start } of linesOf(text)) {
    if (RULE.test(line)) header ??= previous.trim() === '' ? undefined : previous
    else if (/^\(\d+ \p{L}+\)$|^\d+ rows? in set/u.test(line)) header = undefined
    else if (header !== undefined) {
      const cells = splitRow(line, start, header)
      // A cell of several lines has a plus at the end of each but the last, and counts once.
      if (!continued) yield* cells
      continued = cells.some((cell) => /[+↵]$/.test(cell.text) && !/^\s/.test(line.slice(cell.end - start)))
    }
    previous = line
  }
}

/** At the bars. Where a value holds one too, at the places where the header has them. */
function splitRow(line: string, start: number, header: string): Cell[] {
  const barsOf = (row: string): number[] => [...row.matchAll(BAR)].map(({ index }) => index)
  const names = header.length > HEAD_LENGTH ? [] : header.split(BAR)
  const own = barsOf(line)
  if (own.length < names.length - 1) return []
  const edges = [-1, ...(own.length === names.length - 1 ? own : barsOf(header)), line.length]
  return names.flatMap((name, index) => {
    const from = (edges[index] ?? 0) + 1
    return name.trim() ? padded(name.trim(), line.slice(from, edges[index + 1]), start + from) : []
  })
}

function* expandedCells(text: string): Generator<Cell> {
  for (const { line, start } of linesOf(text)) {
    const bar = line.indexOf('|')
    const name = line.slice(0, Math.max(0, bar)).trim()
    if (name && !RECORD_HEADING.test(line)) yield padded(name, line.slice(bar + 1), start + bar + 1)
  }
}

function* csvCells(text: string): Generator<Cell> {
  const { delimiter, from, width } = sniffDialect(text)
  const holdsToken = (cell: CsvCell): boolean => findAllTokens(cell.text).length > 0
  let names: string[] | undefined
  for (const row of readRows(text, delimiter, from)) {
    if (!names && !row.some(holdsToken)) {
      // A title above the header fills only a cell or two.
      if (row.filter((cell) => cell.text.trim()).length > width / 2)
        names = row.map((cell) => cell.text.trim())
      continue
    }
    names ??= []
    for (const [index, cell] of row.entries()) {
      const column = names[index] || `column_${index + 1}`
      yield cell.quoted ? { ...cell, column } : padded(column, cell.text, cell.start)
    }
  }
}

/** Array items share their array's column. An object that is a CBC record or a Rails value is one cell. */
function* jsonCells(nodes: readonly PayloadNode[], path: string, named = false): Generator<Cell> {
  for (const node of nodes) {
    const column = !named ? path : path ? `${path}.${node.key}` : String(node.key)
    const parts = node.kind === 'object' ? recordParts(node.children) : undefined
    if (node.kind === 'leaf') {
      yield {
        column: column || '$',
        text: node.type === 'null' ? '' : node.text,
        start: node.start,
        end: node.end,
      }
    } else if (parts) yield { ...parts, column: column || '$' }
    else yield* jsonCells(node.children, column, node.kind === 'object')
  }
}

function recordParts(members: readonly PayloadNode[]): Omit<Cell, 'column'> | undefined {
  if (
    members.length < 2 ||
    !members.every(({ key }) => /^(?:encrypted_?data|iv|h?mac|signature|p|h)$/i.test(String(key)))
  )
    return undefined
  const data = members.find(({ key }) => /^(?:encrypted_?data|p)$/i.test(String(key)))
  return data?.kind === 'leaf' ? { text: data.text, start: data.start, end: data.end } : undefined
}
