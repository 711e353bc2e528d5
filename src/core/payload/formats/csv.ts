import { branch, namedLeaf, type Payload, payloadOf, type Remark, type Writer } from '../model'
import { type Cell, readRows, sniffDialect } from './csv-rows'

const MAX_TITLE_ROWS = 10

/** An address, a long number or a long unbroken token: no column is called that. */
const LOOKS_LIKE_DATA = /\S@\S+\.\w|^[+(]?(?:\d[ ().-]{0,2}){9,}$|^(?=.*\d)(?=.*[A-Z])[\w+/=:$%-]{60,}$/

export function parseCsv(text: string): Payload {
  const { delimiter, from, width } = sniffDialect(text)
  const rows = [...readRows(text, delimiter, from)]
  const remarks: Remark[] = []
  const headerAt = findHeader(rows, width)
  const header = rows[headerAt] ?? []
  const named = !header.some(looksLikeData)
  const names = named ? header.map((cell) => cell.text.trim()) : []
  if (!named) {
    remarks.push({ message: 'The first row holds data, so columns are numbered.', offset: header[0]?.start })
  } else if (headerAt > 0) {
    remarks.push({
      message: 'Lines above this header are a title, and stay as they are.',
      offset: header[0]?.start,
    })
  }

  const records = named ? rows.slice(headerAt + 1) : rows
  const overfull = named
    ? records.find((row) => row.slice(names.length).some((cell) => cell.text))
    : undefined
  if (overfull) {
    remarks.push({
      message: 'This row has more cells than the header, so its values may be under the wrong names.',
      offset: overfull[0]?.start,
    })
  }

  const needsQuotes = /[",;\t|\r\n]/
  const writeQuoted: Writer = (value) => `"${value.text.replaceAll('"', '""')}"`
  const writePlain: Writer = (value) => {
    const unsafe =
      width > 1 ? value.text.includes(delimiter) || /["\r\n]/.test(value.text) : needsQuotes.test(value.text)
    return unsafe ? writeQuoted(value) : value.text
  }
  const documents = records.map((row, index) => {
    const leaves = row.map((cell, column) => {
      const name = names[column] || `column_${column + 1}`
      const leaf = namedLeaf(name, cell.text, cell.start, cell.end, cell.quoted ? writeQuoted : writePlain)
      // An empty cell is how exports write NULL; an empty string is "".
      if (cell.start === cell.end) leaf.type = 'null'
      return leaf
    })
    return branch('object', index, leaves)
  })
  return payloadOf(documents, remarks)
}

function looksLikeData(cell: Cell): boolean {
  return LOOKS_LIKE_DATA.test(cell.text.trim().slice(0, 400))
}

/** The first row that names most columns. A title fills only a cell or two. */
function findHeader(rows: readonly Cell[][], width: number): number {
  const candidates = rows.slice(0, MAX_TITLE_ROWS)
  const filled = (row: Cell[]): number => row.filter((cell) => cell.text.trim() !== '').length
  const fullest = Math.min(width, Math.max(...candidates.map(filled)))
  const headerAt = candidates.findIndex((row) => filled(row) > fullest / 2 || row.some(looksLikeData))
  // Data right below means that the short row was a header with unnamed columns.
  return Math.max(0, candidates[headerAt]?.some(looksLikeData) && headerAt > 0 ? headerAt - 1 : headerAt)
}
