import { type AuditReport, describePlace, type ReportedField } from '../../core/audit/exports/json'
import {
  ACTION_LABELS,
  type Change,
  describeCounts,
  describeDrift,
  type Drift,
  STATUS_LABELS,
} from '../../shared/audit'
import { CLASS_LABELS, type DataClass } from '../../shared/classes'
import { inert, paint } from '../output'

const COLOURS = { pci: 'red', secret: 'magenta', phi: 'cyan', pii: 'yellow', safe: 'green' } as const
const SIGNS: Record<Change['change'], string> = { added: '+', removed: '-', changed: '~' }
const WIDEST_PATH = 56

const badge = (of: DataClass): string => paint(COLOURS[of], CLASS_LABELS[of].padEnd(6))

/** The audit for people. Against a baseline, what has changed comes last, where it is seen. */
export function textLines({ summary, fields: listed, findings, drift }: AuditReport): string[] {
  const width = Math.min(
    WIDEST_PATH,
    listed.reduce((widest, { path }) => Math.max(widest, path.length), 0),
  )
  const fieldLines = listed.flatMap((field, index) => {
    const heading =
      field.file === listed[index - 1]?.file ? [] : ['', paint('bold', inert(field.file || 'Standard input'))]
    const line = paint('dim', String(field.line).padStart(6))
    const row = `${line}  ${badge(field.class)}  ${inert(field.path).padEnd(width)}  ${outcomeOf(field)}`
    return [...heading, `${row}  ${paint('dim', inert(field.reason))}`]
  })
  const findingLines = findings.flatMap((finding) => [
    `  ${paint('red', '!')} ${inert([describePlace(finding), finding.path, finding.message].filter(Boolean).join(': '))}`,
    `    ${paint('dim', inert(finding.hint))}`,
  ])
  const lines = [
    ...fieldLines,
    ...(findings.length > 0 ? ['', paint('bold', 'Findings'), ...findingLines] : []),
    '',
    describeCounts(summary),
    ...(drift ? ['', ...driftLines(drift)] : []),
  ]
  return lines.slice(1)
}

function outcomeOf({ status, advice, protection }: ReportedField): string {
  if (status !== 'exposed' || !advice)
    return paint('green', `${STATUS_LABELS[status]}${protection ? `: ${protection.kind}` : ''}.`)
  const rule = advice.rule ? ` (${advice.rule})` : ''
  return `${paint('red', 'Exposed')}: ${ACTION_LABELS[advice.action].toLowerCase()}${rule}.`
}

function driftLines(drift: Drift): string[] {
  return [
    paint('bold', describeDrift(drift)),
    ...drift.unreadable.map((file) => `  ? ${inert(file)} cannot be read`),
    ...drift.changes.map(({ change, path, differences, newlyExposed, ...rest }) => {
      const details =
        inert([change, ...differences].join('; ')) + (newlyExposed ? paint('red', '; newly exposed') : '')
      return `  ${SIGNS[change]} ${badge(rest.class)}  ${inert(path)}  ${details}`
    }),
    ...drift.models.map(({ name, file, before, after }) =>
      paint('dim', inert(`  ${name || file || 'The payload'}: fingerprint was ${before}, is ${after}`)),
    ),
  ]
}
