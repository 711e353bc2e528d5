import type { ExportFormat } from '../../../shared/audit'
import type { Audit } from '../model'
import { toCsv } from './csv'
import { jsonText } from './escape'
import { type AuditReport, reportOf } from './json'
import { toMarkdown } from './markdown'
import { toSarif } from './sarif'

/** Each is written from the report, which holds no sample value. */
const EXPORTS: Record<ExportFormat, (report: AuditReport) => string> = {
  markdown: toMarkdown,
  json: jsonText,
  sarif: toSarif,
  csv: toCsv,
}

export function exportAudit(audit: Audit, format: ExportFormat): string {
  return EXPORTS[format](reportOf(audit))
}
