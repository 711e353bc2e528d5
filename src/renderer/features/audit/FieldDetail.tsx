import type { ReactElement } from 'react'
import { ACTION_LABELS, describeCounts, STATUS_LABELS } from '../../../shared/audit'
import { CLASS_LABELS } from '../../../shared/classes'
import type { AuditRow, AuditView, Judgement } from '../../../shared/contract/audit'
import { ellipsis } from '../../../shared/wording'
import { Badge, ClassBadge } from '../../ui/Badge'
import { Button } from '../../ui/Button'
import { DocLink } from '../../ui/DocLink'
import { Empty } from '../../ui/Empty'
import { OverrideForm } from './OverrideForm'

interface Props {
  view?: AuditView
  row?: AuditRow
  onShowFix: () => void
}

export function FieldDetail({ view, row, onShowFix }: Props): ReactElement {
  if (!view || !row)
    return <Empty title="Select a field to see why it has its class, and what to do with it." />
  const judgement = view.judgements[row.judgement ?? -1]
  const file = view.files[view.models[row.model ?? -1]?.file ?? row.file] ?? ''
  const findings = row.faulty
    ? view.findings.filter((note) => note.file === row.file && note.path?.endsWith(row.label))
    : []
  const own = findings.filter(({ path }) => path === row.path)
  const exposed = judgement ? judgement.status === 'exposed' : row.counts?.exposed !== undefined
  return (
    <div className="audit-detail scroll padded">
      <div className="stack">
        <h3 className="wrap">
          <span className="mono">{ellipsis(row.path || row.label, 200, 100)}</span>
          {judgement && <ClassBadge of={judgement.class} />}
          {judgement && judgement.status !== 'safe' && (
            <Badge tone={exposed ? 'error' : 'good'}>{STATUS_LABELS[judgement.status]}</Badge>
          )}
          <span className="dim small">{ellipsis(row.type ?? '', 80)}</span>
        </h3>
        {judgement ? <Reasons judgement={judgement} /> : <p className="dim">{describeGroup(row)}</p>}
        {(own.length > 0 ? own : findings.slice(0, 1)).map(({ message, hint }) => (
          <p key={message} className="wrap">
            <strong className="toned tone-warning">Finding.</strong> {message} {hint}
          </p>
        ))}
        {exposed && (
          <div>
            <Button compact onPress={onShowFix}>
              Show the fix
            </Button>
          </div>
        )}
      </div>
      {judgement && (
        <OverrideForm key={`${file}\0${row.path}`} file={file} path={row.path} judgement={judgement} />
      )}
    </div>
  )
}

function Reasons({
  judgement: { verdict, override, protection, advice, status },
}: {
  judgement: Judgement
}): ReactElement {
  return (
    <>
      <p className="dim wrap">
        {override && `Detected as ${CLASS_LABELS[verdict.class]}. `}
        {verdict.reason} {Math.round(verdict.confidence * 100)}% confident.{' '}
        {verdict.doc && <DocLink to={verdict.doc}>How it is classed</DocLink>}
      </p>
      {protection && <p className="wrap">{protection}</p>}
      {advice && status !== 'protected' && (
        <p>
          <Badge tone="accent">{ACTION_LABELS[advice.action]}</Badge> {advice.text}{' '}
          <DocLink to={advice.doc}>{advice.rule}</DocLink>
        </p>
      )}
    </>
  )
}

function describeGroup({ counts = {} }: AuditRow): string {
  const { fields = 0, exposed = 0, protected: covered = 0 } = counts
  if (fields === 0) return 'It holds another model, which is audited under its own name.'
  return describeCounts({ fields, exposed, protected: covered })
}
