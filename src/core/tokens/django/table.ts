import { SealbenchError } from '../../../shared/errors'
import { readBytes } from '../scan/byte-spellings'

/** The secrets of django_crypto_fields_crypt by hash. One value has a row for each algorithm that it met. */
export type CryptTable = Map<string, Buffer[]>

type Row = Record<string, unknown>

/** Reads CSV or psql output with a header, JSON rows, one JSON row a line, or Django's `dumpdata`. */
export async function readCryptTable(text: string): Promise<CryptTable> {
  const table: CryptTable = new Map()
  for (const row of /^\s*[[{]/.test(text) ? jsonRows(text) : await delimitedRows(text)) {
    const cell = (name: RegExp): unknown => Object.entries(row).find(([key]) => name.test(key))?.[1]
    const hash = /[\da-f]{64}/i.exec(String(cell(/^hash$/i)))?.[0].toLowerCase()
    const secret = secretOf(cell(/^secret(?:_?hex|_?base64)?$/i))
    if (hash && secret) table.set(hash, [...(table.get(hash) ?? []).slice(-7), secret])
  }
  if (table.size === 0) throw notATable('It has no row with a hash and a secret.')
  return table
}

function secretOf(cell: unknown): Buffer | undefined {
  if (typeof cell === 'string') return readBytes(cell.trim())
  // How Node's drivers print a binary column.
  return isRow(cell) && Array.isArray(cell.data) ? Buffer.from(cell.data as number[]) : undefined
}

function jsonRows(text: string): Row[] {
  const pending = parseJsonOrLines(text)
  const rows: Row[] = []
  for (const value of pending) {
    if (!isRow(value)) continue
    if (Object.keys(value).some((key) => /^hash$/i.test(key))) rows.push(value)
    else for (const child of Object.values(value)) pending.push(child)
  }
  return rows
}

function parseJsonOrLines(text: string): unknown[] {
  for (const documents of [[text], text.split('\n').filter((line) => line.trim())]) {
    try {
      return documents.map((document): unknown => JSON.parse(document))
    } catch {
      continue
    }
  }
  throw notATable('It is not valid JSON.')
}

async function delimitedRows(text: string): Promise<Row[]> {
  const { parse } = await import('csv-parse/sync')
  const delimiter = /[,;\t|]/.exec(text)?.[0] ?? ','
  try {
    return parse<Row>(text, {
      columns: (names: string[]) => names.map((name) => name.trim()),
      delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
    })
  } catch {
    throw notATable('It is not valid CSV.')
  }
}

function isRow(value: unknown): value is Row {
  return typeof value === 'object' && value !== null
}

function notATable(fault: string): SealbenchError {
  return new SealbenchError('input/crypt-table', `The secret table cannot be read. ${fault}`, {
    hint: 'Export django_crypto_fields_crypt as JSON, or as CSV with a header.',
  })
}
