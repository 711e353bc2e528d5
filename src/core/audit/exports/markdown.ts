import {
  ACTION_LABELS,
  describeCounts,
  describeDrift,
  type Drift,
  SENSITIVE_CLASSES,
  STATUS_LABELS,
} from '../../../shared/audit'
import { CLASS_LABELS } from '../../../shared/classes'
import type { Audit } from '../model'
import { markdownText } from './escape'
import { describePlace, isNotable, type ReportedField, reportOf } from './json'
import type { Parts } from './parts'

function table(titles: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string => `| ${cells.map(markdownText).join(' | ')} |`
  return [line(titles), line(titles.map(() => '---')), ...rows.map(line)].join('\n')
}

function section(heading: string, titles: readonly string[], rows: readonly (readonly string[])[]): string[] {
  return rows.length > 0 ? [`## ${heading}`, table(titles, rows)] : []
}

function adviceOf({ advice }: ReportedField): string {
  return advice ? ACTION_LABELS[advice.action] + (advice.rule ? ` (${advice.rule})` : '') : ''
}

function driftSection(drift: Drift): string[] {
  const rows = [
    ...drift.unreadable.map((file) => [file, 'unreadable', '', '']),
    ...drift.changes.map((change) => [
      change.path,
      change.newlyExposed ? `${change.change}, newly exposed` : change.change,
      CLASS_LABELS[change.class],
      change.differences.join('; '),
    ]),
  ]
  return [
    '## Drift',
    describeDrift(drift),
    ...(rows.length > 0 ? [table(['Field', 'Change', 'Class', 'Details'], rows)] : []),
  ]
}

export function toMarkdown(audit: Audit): Parts {
  const { summary, fields, findings, warnings, drift } = reportOf(audit, isNotable)
  const rowsOf = (
    wanted: (field: ReportedField) => unknown,
    cells: (field: ReportedField) => string[],
  ): string[][] =>
    fields
      .filter(wanted)
      .map((field) => [field.path, CLASS_LABELS[field.class], ...cells(field), describePlace(field)])
  const blocks = [
    '# Sealbench audit',
    describeCounts(summary),
    table(
      SENSITIVE_CLASSES.map((id) => CLASS_LABELS[id]),
      [SENSITIVE_CLASSES.map((id) => String(summary[id]))],
    ),
    ...(drift ? driftSection(drift) : []),
    ...section(
      'Findings',
      ['Field', 'Finding', 'What to do', 'Where'],
      findings.map((finding) => [finding.path ?? '', finding.message, finding.hint, describePlace(finding)]),
    ),
    ...section(
      'Exposed',
      ['Field', 'Class', 'Advice', 'Why', 'Where'],
      rowsOf(
        ({ status }) => status === 'exposed',
        (field) => [adviceOf(field), field.reason],
      ),
    ),
    ...section(
      'Protected',
      ['Field', 'Class', 'Status', 'How', 'Where'],
      rowsOf(
        ({ status }) => status === 'protected' || status === 'probably-protected',
        ({ status, protection }) => [STATUS_LABELS[status], protection?.reason ?? ''],
      ),
    ),
    ...section(
      'Overrides',
      ['Field', 'Class', 'Detected as', 'Note', 'Where'],
      rowsOf(
        ({ override }) => override,
        ({ override }) => [CLASS_LABELS[override?.detected ?? 'safe'], override?.note ?? ''],
      ),
    ),
    ...section(
      'Warnings',
      ['Warning'],
      warnings.map((warning) => [warning]),
    ),
  ]
  return blocks.map((block, index) => `${index > 0 ? '\n' : ''}${block}\n`)
}
