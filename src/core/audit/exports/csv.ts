import { type Audit, fieldsOf } from '../model'
import { csvCell } from './escape'
import { fieldReporter, type ReportedField } from './json'
import { batchesOf, type Parts } from './parts'

const COLUMNS: Record<string, (field: ReportedField) => string | number | undefined> = {
  path: ({ path }) => path,
  name: ({ name }) => name,
  type: ({ type }) => type,
  class: (field) => field.class,
  status: ({ status }) => status,
  protection: ({ protection }) => protection?.kind,
  action: ({ advice }) => advice?.action,
  rule: ({ advice }) => advice?.rule,
  confidence: ({ confidence }) => confidence,
  reason: ({ reason }) => reason,
  file: ({ file }) => file,
  line: ({ line }) => line,
}

export function* toCsv(audit: Audit): Parts {
  const report = fieldReporter(audit)
  const cells = Object.values(COLUMNS)
  const rowOf = (field: ReportedField): string =>
    `${cells.map((cell) => csvCell(String(cell(field) ?? ''))).join(',')}\n`
  yield `${Object.keys(COLUMNS).join(',')}\n`
  for (const batch of batchesOf(fieldsOf(audit))) yield batch.map(report).map(rowOf).join('')
}
