import { matchAt } from '../parts'
import { fromOctalEscapes, fromPythonBytes, toOctalEscapes, toPythonBytes } from './byte-spellings'
import type { Decoded } from './encodings'

const LITERAL_START = /(?<!\w)(bytearray\()?b(['"])|\\[0-3][0-7]{2}/g
/** Far enough to reach the start of any token from its first byte that needs an escape. */
const LOOK_BACK = 96
/** Where a cell ends, by the character in front of it. In psql's tables, and on a line of its own, at a bar or the line's end. */
const CELL_ENDS: Record<string, RegExp> = {
  '"': /(?<!")(?:"")*"(?!")|[\r\n]|$/g,
  "'": /(?<!')(?:'')*'(?!')|[\r\n]|$/g,
  ',': /[,\r\n]|$/g,
  ' ': / \| |[\t\r\n]|$/g,
}

/**
 * Python's `b'…'` and PostgreSQL's octal escapes, which may hold any printable character. `isToken` is asked about
 * each reading, and the search goes on after one that it accepts.
 */
export function readLiterals(text: string, isToken: (decoded: Decoded) => boolean): void {
  const starts = new RegExp(LITERAL_START)
  let octalFrom = 0
  for (let match = starts.exec(text); match; match = starts.exec(text)) {
    const quote = match[2]
    if (!quote && match.index < octalFrom) continue
    const readings = quote ? readPython(text, match, quote) : readOctal(text, match.index, octalFrom)
    const accepted = readings.find(isToken)
    if (accepted) starts.lastIndex = Math.max(starts.lastIndex, accepted.end)
    if (accepted || !quote) octalFrom = accepted?.end ?? Math.max(...readings.map(({ end }) => end))
  }
}

export function mayHoldLiterals(text: string): boolean {
  return text.search(LITERAL_START) >= 0
}

/** JSON and COPY double each backslash once more. */
const halve = (text: string): string => text.replace(/\\([\\"])/g, '$1')
const double = (text: string): string => text.replaceAll('\\', '\\\\')

function readPython(
  text: string,
  { 0: opening, 1: call, index: start }: RegExpExecArray,
  quote: string,
): Decoded[] {
  const from = start + opening.length
  const doubled = /^[^\\]*\\\\x/.test(text.slice(from, from + LOOK_BACK))
  const escape = doubled ? '\\\\' : '\\'
  let at = from
  while (at < text.length && text[at] !== quote && text[at] !== '\n') {
    if (!text.startsWith(escape, at)) at++
    else at += escape.length + (text.startsWith(escape, at + escape.length) ? escape.length : 1)
  }
  const closing = call ? `${quote})` : quote
  if (at - from < 32 || !text.startsWith(closing, at)) return []
  const body = text.slice(from, at)
  const wrap = (inner: string): string => {
    const spelled = toPythonBytes(Buffer.from(inner, 'latin1'), quote)
    return opening + (doubled ? double(spelled) : spelled) + closing
  }
  const bytes = fromPythonBytes(doubled ? halve(body) : body)
  return [{ start, end: at + closing.length, bytes, wrapper: { name: 'Python bytes', wrap }, binary: true }]
}

/** Nothing marks where such a value starts, so each likely start is a reading: the word's, then the cell's. */
function readOctal(text: string, escapeAt: number, notBefore: number): Decoded[] {
  const doubled = text[escapeAt - 1] === '\\'
  const before = text.slice(Math.max(notBefore, escapeAt - LOOK_BACK), escapeAt)
  const leads = [/[\s,"']/, / \| |\t|^ +|[\r\n] */].map((boundary) => before.split(boundary).at(-1) ?? '')
  return [...new Set(leads)].map((lead) => {
    const start = escapeAt - lead.length
    const opener = text[start - 1] ?? ' '
    const quoted = opener === '"' || opener === "'"
    const ending = matchAt(CELL_ENDS[opener] ?? CELL_ENDS[' '] ?? /$/g, text, escapeAt)
    const cell = text.slice(
      start,
      ending ? ending.index + (quoted ? Math.max(0, ending[0].length - 1) : 0) : undefined,
    )
    const spelled = quoted ? cell : cell.trimEnd()
    const body = quoted ? spelled.replaceAll(opener + opener, opener) : spelled
    const wrap = (inner: string): string => {
      const escaped = toOctalEscapes(Buffer.from(inner, 'latin1'))
      return doubled ? double(escaped) : escaped
    }
    const bytes = fromOctalEscapes(doubled ? halve(body) : body)
    return {
      start,
      end: start + spelled.length,
      bytes,
      wrapper: { name: 'bytea in octal', wrap },
      binary: true,
    }
  })
}
