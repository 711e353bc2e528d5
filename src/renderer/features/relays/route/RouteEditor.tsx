import { type ReactElement, useState } from 'react'
import type { PickableField } from '../../../../shared/contract/relay'
import {
  type Action,
  type Direction,
  DIRECTIONS,
  type Problem,
  type Route,
  ROUTE_METHODS,
} from '../../../../shared/relay'
import type { CheckReport, Flow } from '../../../../shared/relay-check'
import { Select } from '../../../ui/Select'
import { TextField } from '../../../ui/TextField'
import { setValue } from '../../../../shared/json-edits'
import { addSelections, setAction, type Side } from '../document/relay-text'
import { changeText, showDialog } from '../state'
import { problemsUnder, Remarks } from './Remarks'
import { PATH_FIELD_ID } from './route-actions'
import { SelectorRow } from './SelectorRow'
import { useFields, usePasted } from './useFields'

const ANY = 'ANY'
/** Past this, the path gets a line of its own. */
const LONG_PATH = 24
const ACTIONS = [
  { id: 'none', label: 'Leave unchanged' },
  { id: 'encrypt', label: 'Encrypt' },
  { id: 'decrypt', label: 'Decrypt' },
] as const

interface Props {
  index: number
  route: Route
  report?: CheckReport
}

export function RouteEditor({ index, route, report }: Props): ReactElement {
  const problems = problemsUnder(report?.problems ?? [], ['routes', index])
  const method = route.method ?? ANY
  const methods = [...new Set([...ROUTE_METHODS, ANY, method])].map((id) => ({ id, label: id }))
  return (
    <div className="route-form stack padded scroll">
      <div className={route.path.length > LONG_PATH ? 'route-address stacked' : 'route-address'}>
        <Select
          label="Method"
          choices={methods}
          value={method}
          onChange={(id) =>
            changeText((text) => setValue(text, ['routes', index, 'method'], id === ANY ? null : id))
          }
        />
        <TextField
          id={PATH_FIELD_ID}
          label="Path"
          mono
          placeholder="/customers/* or /v1/**"
          value={route.path}
          onChange={(path) =>
            changeText((text) => setValue(text, ['routes', index, 'path'], path), `path ${index}`)
          }
        />
      </div>
      <Remarks problems={problems.filter(({ at }) => !DIRECTIONS.includes(at[2] as Direction))} />
      {DIRECTIONS.map((direction) => (
        <ActionEditor
          key={direction}
          side={{ route: index, direction }}
          action={route[direction][0]}
          flow={report?.routes[index]?.[direction]}
          problems={problems.filter(({ at }) => at[2] === direction)}
        />
      ))}
    </div>
  )
}

interface ActionProps {
  side: Side
  action?: Action
  flow?: Flow
  problems: Problem[]
}

function ActionEditor({ side, action, flow, problems }: ActionProps): ReactElement {
  const [open, setOpen] = useState<{ index: number; isNew?: boolean }>()
  const selections = action?.selections ?? []
  const [pasted] = usePasted(side)
  const fields = useFields(side, pasted !== '' || open !== undefined).data
  const matchedBy = (index: number): PickableField[] =>
    fields?.filter(({ reachedBy }) => reachedBy.includes(index)) ?? []
  const selectionOf = ({ at }: Problem): unknown =>
    at[3] === 0 && at[4] === 'selections' ? at[5] : undefined
  const addSelector = (): void => {
    const type = selections.at(-1)?.type ?? 'json'
    changeText((text) => addSelections(text, side, [{ type, selector: type === 'json' ? '$.' : '' }]))
    setOpen({ index: selections.length, isNew: true })
  }
  return (
    <div className="route-action stack" role="group" aria-label={`The ${side.direction}`}>
      <Select
        label={`On ${side.direction}`}
        showLabel
        choices={ACTIONS}
        value={action?.action ?? 'none'}
        onChange={(id) => changeText((text) => setAction(text, side, id === 'none' ? undefined : id))}
      />
      <Remarks problems={problems.filter((problem) => selectionOf(problem) === undefined)} />
      {selections.map((selection, index) => (
        <SelectorRow
          key={index}
          side={side}
          index={index}
          selection={selection}
          matches={pasted && fields ? matchedBy(index).length : flow?.selections[index]?.matches}
          matched={matchedBy(index)}
          problems={problems.filter((problem) => selectionOf(problem) === index)}
          state={open?.index !== index ? 'closed' : open.isNew ? 'new' : 'open'}
          onOpen={() => setOpen({ index })}
          onRemoved={() => setOpen(undefined)}
        />
      ))}
      {(action || side.direction === 'request') && (
        <div className="route-links row">
          <button type="button" className="link" onClick={() => showDialog({ kind: 'pick', side })}>
            Pick fields from a sample
          </button>
          <button type="button" className="link" onClick={addSelector}>
            Type a selector
          </button>
        </div>
      )}
    </div>
  )
}
