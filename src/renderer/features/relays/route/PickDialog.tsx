import { type ReactElement, useMemo, useState } from 'react'
import type { PickableField } from '../../../../shared/contract/relay'
import { toErrorData } from '../../../../shared/errors'
import { routeLabel } from '../../../../shared/relay'
import { ClassBadge } from '../../../ui/Badge'
import { Button } from '../../../ui/Button'
import type { Ticked } from '../../../ui/Checkbox'
import { Dialog } from '../../../ui/Dialog'
import { CodeEditor } from '../../../ui/editor/CodeEditor'
import { Empty, Failure } from '../../../ui/Empty'
import { Pane } from '../../../ui/Pane'
import { Split } from '../../../ui/Split'
import { subtreeEnd } from '../../../ui/tree-rows'
import { VirtualTree } from '../../../ui/VirtualTree'
import { addSelections, removeSelections, type Side } from '../document/relay-text'
import { changeText, closeDialog, useOutline } from '../state'
import { type FieldRow, fieldTree } from './field-tree'
import { useFields, usePasted } from './useFields'

const idOf = (row: FieldRow): string => row.id

export function PickDialog({ side }: { side: Side }): ReactElement {
  const route = useOutline()?.routes[side.route]
  const [pasted, setPasted] = usePasted(side)
  const [active, setActive] = useState(-1)
  const query = useFields(side)
  const rows = useMemo(() => fieldTree(query.data ?? []), [query.data])
  const selections = route?.[side.direction][0]?.selections ?? []

  const ownSelection = ({ selection }: PickableField): number =>
    selections.findIndex(({ type, selector }) => type === selection.type && selector === selection.selector)
  // Another selector may reach a field whole, as `$..*` does, or only some of its values, as `[0]` does.
  const otherSelector = (field: PickableField): string | undefined =>
    ownSelection(field) < 0 && !query.isPlaceholderData
      ? selections[field.reachedBy[0] ?? -1]?.selector
      : undefined
  const stateOf = (field: PickableField): Ticked =>
    ownSelection(field) >= 0 || (!!otherSelector(field) && 'mixed')
  const under = (index: number): PickableField[] =>
    rows.slice(index, subtreeEnd(rows, index)).flatMap(({ field }) => field ?? [])
  const tickOf = (index: number): Ticked => {
    const states = new Set(under(index).map(stateOf))
    return states.size > 1 ? 'mixed' : ([...states][0] ?? false)
  }
  const add = (fields: PickableField[]): void => {
    const added = fields.filter((field) => ownSelection(field) < 0).map(({ selection }) => selection)
    if (added.length > 0) changeText((text) => addSelections(text, side, added))
  }
  const toggle = (index: number): void => {
    if (tickOf(index) !== true) return add(under(index))
    const own = under(index)
      .map(ownSelection)
      .filter((at) => at >= 0)
    changeText((text) => removeSelections(text, side, own))
  }
  const sensitive = query.data?.filter((field) => field.class !== 'safe' && !stateOf(field)) ?? []

  return (
    <Dialog
      wide
      title={`Pick ${side.direction} fields for ${route ? routeLabel(route) : 'the route'}`}
      onClose={closeDialog}
      actions={
        <>
          <Button isDisabled={sensitive.length === 0} onPress={() => add(sensitive)}>
            Tick the sensitive fields
          </Button>
          <Button variant="primary" onPress={closeDialog}>
            Done
          </Button>
        </>
      }
    >
      <div className="relay-frame tall">
        <Split label="Resize the field tree" direction="row" size="50%">
          <Pane
            title="Fields"
            note={pasted.trim() ? 'of the pasted sample' : 'of the samples that this route matches'}
          >
            {query.error ? (
              <Failure error={toErrorData(query.error)} />
            ) : rows.length === 0 ? (
              query.data && <Empty title="No fields to pick from." hint="Paste a sample beside this." />
            ) : (
              <VirtualTree
                label="Fields"
                rows={rows}
                idOf={idOf}
                active={active}
                onActivate={setActive}
                ticks={{ of: tickOf, toggle }}
                renderRow={({ label, field }) => (
                  <>
                    <span className="mono truncate spacer" title={field?.selection.selector}>
                      {label}
                    </span>
                    {field && otherSelector(field) && (
                      <span className="dim small truncate">by {otherSelector(field)}</span>
                    )}
                    {field && <ClassBadge of={field.class} />}
                  </>
                )}
              />
            )}
          </Pane>
          <Pane title="Another sample" note="kept in memory only">
            <CodeEditor
              label="Another sample"
              text={pasted}
              onChange={setPasted}
              placeholder="Paste a JSON or form body, curl or raw HTTP"
            />
          </Pane>
        </Split>
      </div>
    </Dialog>
  )
}
