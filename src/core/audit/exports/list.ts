import type { ExportFormat } from '../../../shared/audit'
import type { Audit } from '../model'
import { toCsv } from './csv'
import { toJson } from './json'
import { toMarkdown } from './markdown'
import type { Parts } from './parts'
import { toSarif } from './sarif'

/** Each is written from the report's entries, which hold no sample value. */
const EXPORTS: Record<ExportFormat, (audit: Audit) => Parts> = {
  markdown: toMarkdown,
  json: toJson,
  sarif: toSarif,
  csv: toCsv,
}

export function exportParts(audit: Audit, format: ExportFormat): Parts {
  return EXPORTS[format](audit)
}

export function exportAudit(audit: Audit, format: ExportFormat): Buffer {
  return Buffer.concat(Array.from(exportParts(audit, format), (part) => Buffer.from(part)))
}
