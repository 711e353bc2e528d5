import { CircleX, CornerDownLeft, Lock, Send, SquareFunction } from 'lucide-react'
import type { ReactElement } from 'react'
import { formatMs, type FunctionRun, STAGE_IDS, STAGE_LABELS, type StageId } from '../../../shared/functions'
import { Badge } from '../../ui/Badge'

const ICONS = { encrypt: Lock, request: Send, run: SquareFunction, result: CornerDownLeft }
const STAGE_TONES = { done: 'good', failed: 'error', skipped: 'neutral' } as const
const STATUSES = {
  success: { tone: 'good', label: 'Success' },
  failure: { tone: 'error', label: 'Failure' },
  scheduled: { tone: 'accent', label: 'Scheduled' },
} as const

function planFor(local: boolean): Record<StageId, string> {
  return {
    encrypt: 'Ticked fields become tokens',
    request: local ? 'A separate process starts' : 'The payload goes to Evervault',
    run: 'The handler gets plaintext',
    result: 'What it returns comes back',
  }
}

interface Props {
  run?: FunctionRun
  local: boolean
  /** The inputs have changed since the run. */
  stale: boolean
}

/** The four stages of a run, with the times that were measured. */
export function Flow({ run, local, stale }: Props): ReactElement {
  return (
    <section className="function-flow" aria-label="Flow">
      <div className="row small" role="status">
        {run ? (
          <>
            <Badge tone={STATUSES[run.status].tone}>{STATUSES[run.status].label}</Badge>
            {run.throttled && <Badge tone="warning">Throttled</Badge>}
            <span className="truncate">
              {run.name} {run.provider === 'sandbox' ? 'in the sandbox' : 'at Evervault'}
            </span>
            <code className="dim truncate spacer">{run.id}</code>
            {stale && <span className="dim truncate">Edited since this run</span>}
          </>
        ) : (
          <span className="dim">
            {local ? 'Runs on this machine, with the sandbox key.' : 'Runs at Evervault.'}
          </span>
        )}
      </div>
      <ol>
        {STAGE_IDS.map((id) => {
          const stage = run?.stages.find((candidate) => candidate.id === id)
          const status = stage?.status ?? 'skipped'
          const Icon = status === 'failed' ? CircleX : ICONS[id]
          const unmeasured = status === 'skipped' ? '–' : 'Not measured'
          return (
            <li key={id} className={`${status} tone-${STAGE_TONES[status]}`}>
              <h3 className="row">
                <Icon className="toned" aria-hidden />
                {STAGE_LABELS[id]}
              </h3>
              {typeof stage?.ms === 'number' ? (
                <p className="function-time">{formatMs(stage.ms)}</p>
              ) : (
                <p className="function-time dim">{unmeasured}</p>
              )}
              <p className="dim small wrap">{stage?.detail ?? planFor(local)[id]}</p>
            </li>
          )
        })}
      </ol>
    </section>
  )
}
