import { csvCell } from './escape'
import type { AuditReport, ReportedField } from './json'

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

export function toCsv({ fields }: AuditReport): string {
  const cells = Object.values(COLUMNS)
  const rows = fields.map((field) => cells.map((cell) => csvCell(String(cell(field) ?? ''))).join(','))
  return `${[Object.keys(COLUMNS).join(','), ...rows].join('\n')}\n`
}
