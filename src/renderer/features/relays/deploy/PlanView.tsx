import { ArrowUpDown, Equal, Minus, Pencil, Plus } from 'lucide-react'
import { type ReactElement, useMemo, useState } from 'react'
import type { DeployPlan, RouteChange } from '../../../../shared/relay-deploy'
import { CodeEditor } from '../../../ui/editor/CodeEditor'
import type { Mark, MarkSource } from '../../../ui/editor/marks'
import { Tabs } from '../../../ui/Tabs'
import { type Finding, FindingList } from '../FindingList'

const TABS = [
  { id: 'routes', label: 'Route by route' },
  { id: 'diff', label: 'Diff' },
] as const

const LOOKS: Record<RouteChange['change'], Pick<Finding, 'icon' | 'tone' | 'kind'>> = {
  added: { icon: Plus, tone: 'good', kind: 'Added' },
  removed: { icon: Minus, tone: 'error', kind: 'Removed' },
  changed: { icon: Pencil, tone: 'warning', kind: 'Changed' },
  moved: { icon: ArrowUpDown, tone: 'accent', kind: 'Moved' },
  same: { icon: Equal, tone: 'neutral', kind: 'Unchanged' },
}
const LINE_TONES = { '+': 'good', '-': 'error', '@': 'neutral' } as const

export function PlanView({ plan, diff }: { plan: DeployPlan; diff: string }): ReactElement {
  const [tab, setTab] = useState<(typeof TABS)[number]['id']>('routes')
  const marks = useMemo(() => lineMarks(diff), [diff])
  const changes: RouteChange[] = [
    ...plan.settings.map((setting): RouteChange => ({
      change: 'changed',
      label: 'The relay',
      details: [setting],
    })),
    ...plan.routes.filter(({ change }) => change !== 'same'),
    ...plan.routes.filter(({ change }) => change === 'same'),
  ]
  const finding = ({ change, label, details }: RouteChange): Finding => ({
    ...LOOKS[change],
    where: label,
    text: details.map((detail, index) => (
      <span key={index} className="plan-detail mono">
        {detail}
      </span>
    )),
    actions: <span className="dim small">{LOOKS[change].kind}</span>,
  })
  return (
    <div className="relay-frame">
      <Tabs label="The plan" tabs={TABS} value={tab} onChange={setTab}>
        {tab === 'routes' ? (
          <FindingList
            label="Changes"
            count={changes.length}
            findingAt={(index) => changes[index] && finding(changes[index])}
          />
        ) : (
          <CodeEditor label="Diff" text={diff} marks={marks} placeholder="Nothing differs." />
        )}
      </Tabs>
    </div>
  )
}

function lineMarks(diff: string): MarkSource {
  const marks = [...diff.matchAll(/^[+@-].*/gm)].flatMap(({ 0: line, index }): Mark[] => {
    const range = {
      start: index,
      end: index + line.length,
      tone: LINE_TONES[line[0] as keyof typeof LINE_TONES],
    }
    return [
      { ...range, look: 'line' },
      { ...range, look: 'text' },
    ]
  })
  return (visible) => marks.filter(({ start, end }) => end >= visible.start && start <= visible.end)
}
