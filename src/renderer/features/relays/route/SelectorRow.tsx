import { X } from 'lucide-react'
import type { ReactElement } from 'react'
import type { PickableField } from '../../../../shared/contract/relay'
import { type Problem, type Selection, SELECTION_TYPES, type SelectionType } from '../../../../shared/relay'
import { plural } from '../../../../shared/wording'
import { ClassBadge } from '../../../ui/Badge'
import { Button } from '../../../ui/Button'
import { Select } from '../../../ui/Select'
import { TextField } from '../../../ui/TextField'
import { removeSelections, setInSelection, type Side } from '../document/relay-text'
import { changeText } from '../state'
import { Remarks } from './Remarks'

const MAX_LISTED = 6
const TYPE_LABELS: Record<SelectionType, string> = { json: 'JSON', form: 'Form', header: 'Header' }
const EXAMPLES: Record<SelectionType, string> = {
  json: '$.card.number',
  form: 'card[number]',
  header: 'X-Api-Key',
}
const TYPES = SELECTION_TYPES.map((id) => ({ id, label: TYPE_LABELS[id] }))

interface Props {
  side: Side
  index: number
  selection: Selection
  matches?: number
  /** Those of the samples' fields that it reaches. */
  matched: PickableField[]
  problems: Problem[]
  /** An open row also shows its type, its role and what it matches. A new one takes the focus. */
  state: 'closed' | 'open' | 'new'
  onOpen: () => void
  onRemoved: () => void
}

export function SelectorRow({
  side,
  index,
  selection,
  matches,
  matched,
  problems,
  state,
  onOpen,
  onRemoved,
}: Props): ReactElement {
  const { type, selector, role } = selection
  const set = (key: keyof Selection, value: string | undefined): void =>
    changeText(
      (text) => setInSelection(text, side, index, key, value),
      key === 'type' ? undefined : JSON.stringify([side, index, key]),
    )
  const summary = [TYPE_LABELS[type], matches !== undefined && plural(matches, 'match', 'matches')]
  return (
    <div className="selector stack" data-open={state !== 'closed' || undefined}>
      <div className="selector-box row">
        <input
          className="mono spacer"
          aria-label={`Selector ${index + 1}`}
          aria-invalid={problems.some(({ severity }) => severity === 'error')}
          title={role && `Role: ${role}`}
          placeholder={EXAMPLES[type]}
          spellCheck={false}
          autoFocus={state === 'new'}
          value={selector}
          onFocus={onOpen}
          onChange={({ target }) => set('selector', target.value)}
        />
        <span className={`small toned ${matches === 0 ? 'tone-warning' : 'tone-neutral'}`}>
          {summary.filter(Boolean).join(' · ')}
        </span>
        <Button
          compact
          variant="quiet"
          icon={X}
          aria-label={`Remove ${selector}`}
          onPress={() => {
            changeText((text) => removeSelections(text, side, [index]))
            onRemoved()
          }}
        />
      </div>
      {state !== 'closed' && (
        <>
          <div className="route-address">
            <Select label="Selector type" choices={TYPES} value={type} onChange={(id) => set('type', id)} />
            <TextField
              label="Data role"
              mono
              placeholder="Data role"
              value={role ?? ''}
              onChange={(typed) => set('role', typed || undefined)}
            />
          </div>
          {matched.length > 0 && <Matches matched={matched} />}
        </>
      )}
      <Remarks problems={problems} />
    </div>
  )
}

function Matches({ matched }: Pick<Props, 'matched'>): ReactElement {
  return (
    <ul className="selector-matches" aria-label="Matches">
      {matched.slice(0, MAX_LISTED).map(({ selection: { selector }, class: dataClass }) => (
        <li key={selector} className="row">
          <span className="mono dim truncate spacer" title={selector}>
            {selector}
          </span>
          <ClassBadge of={dataClass} />
        </li>
      ))}
      {matched.length > MAX_LISTED && <li className="dim small">and {matched.length - MAX_LISTED} more</li>}
    </ul>
  )
}
