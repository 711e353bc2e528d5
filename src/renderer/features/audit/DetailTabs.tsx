import { type ReactElement, type ReactNode, useState } from 'react'
import { driftFails } from '../../../shared/audit'
import type { AuditNote, AuditView } from '../../../shared/contract/audit'
import { Badge, type Tone } from '../../ui/Badge'
import { Tabs } from '../../ui/Tabs'
import { DriftList } from './DriftList'
import { FieldDetail } from './FieldDetail'
import { NoteList } from './NoteList'
import type { Selection } from './useSelection'

type TabId = 'field' | 'findings' | 'drift' | 'warnings'

interface Props {
  view?: AuditView
  selection: Selection
  onShowFix: () => void
  onShowSource: () => void
  onSaveBaseline: () => void
  onCompare: () => void
}

const counted = (label: string, tone: Tone, count = 0): ReactNode => (
  <>
    {label} {count > 0 && <Badge tone={tone}>{count.toLocaleString('en')}</Badge>}
  </>
)

export function DetailTabs({ view, selection, onShowFix, onShowSource, ...baseline }: Props): ReactElement {
  const [tab, setTab] = useState<TabId>('field')
  const drift = view?.drift
  const drifted = drift ? drift.changes.length + drift.unreadable.length : 0
  const tabs = [
    { id: 'field' as const, label: 'Field' },
    { id: 'findings' as const, label: counted('Findings', 'warning', view?.findings.length) },
    {
      id: 'drift' as const,
      label: counted('Drift', drift && driftFails(drift) ? 'error' : 'accent', drifted),
    },
    { id: 'warnings' as const, label: counted('Warnings', 'warning', view?.warnings.length) },
  ]
  const showNote = (note: AuditNote): void => {
    selection.selectNote(note)
    onShowSource()
  }
  const notes = { files: view?.files ?? [], onShow: showNote }
  return (
    <section className="pane" aria-label="Details">
      <Tabs label="Details" tabs={tabs} value={tab} onChange={setTab}>
        {tab === 'field' && <FieldDetail view={view} row={selection.row} onShowFix={onShowFix} />}
        {tab === 'findings' && (
          <NoteList
            label="Findings"
            notes={view?.findings}
            none="No protection was found that fails to do its job."
            {...notes}
          />
        )}
        {tab === 'drift' && <DriftList view={view} onSelect={selection.selectField} {...baseline} />}
        {tab === 'warnings' && (
          <NoteList label="Warnings" notes={view?.warnings} none="Nothing was skipped." {...notes} />
        )}
      </Tabs>
    </section>
  )
}
