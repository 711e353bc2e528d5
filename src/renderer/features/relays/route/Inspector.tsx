import './route.css'
import { ArrowDown, ArrowUp, CopyPlus, FileWarning, Plus, Route, Trash2 } from 'lucide-react'
import type { ReactElement } from 'react'
import type { CheckReport } from '../../../../shared/relay-check'
import { Button } from '../../../ui/Button'
import { Empty } from '../../../ui/Empty'
import { Tabs } from '../../../ui/Tabs'
import { setRelayState, showTab, useOutline, useRelayState } from '../state'
import { RelaySettings } from './RelaySettings'
import { addRoute, deleteRoute, duplicateRoute, moveRoute } from './route-actions'
import { RouteEditor } from './RouteEditor'

const TABS = [
  { id: 'route', label: 'Route' },
  { id: 'relay', label: 'Relay' },
] as const

/** The pane beside the map. */
export function Inspector({ report }: { report?: CheckReport }): ReactElement {
  const relay = useOutline()
  const inspecting = useRelayState((state) => state.inspecting)
  const selected = useRelayState((state) => state.selected)
  const route = relay?.routes[selected]
  const quiet = { compact: true, variant: 'quiet' } as const
  const actions = route && inspecting === 'route' && (
    <div className="route-tools row">
      <Button
        {...quiet}
        icon={ArrowUp}
        aria-label="Move the route up"
        isDisabled={selected === 0}
        onPress={() => moveRoute(-1)}
      />
      <Button
        {...quiet}
        icon={ArrowDown}
        aria-label="Move the route down"
        isDisabled={!relay.routes[selected + 1]}
        onPress={() => moveRoute(1)}
      />
      <Button {...quiet} icon={CopyPlus} aria-label="Duplicate the route" onPress={duplicateRoute} />
      <Button {...quiet} icon={Trash2} aria-label="Delete the route" onPress={deleteRoute} />
    </div>
  )
  return (
    <Tabs
      label="Edit"
      tabs={TABS}
      value={inspecting}
      onChange={(id) => setRelayState({ inspecting: id })}
      actions={actions}
    >
      {!relay ? (
        <Empty icon={FileWarning} title="relay.json cannot be read." hint="Mend its text, or undo.">
          <Button onPress={() => showTab('json')}>Show relay.json</Button>
        </Empty>
      ) : inspecting === 'relay' ? (
        <RelaySettings relay={relay} problems={report?.problems ?? []} />
      ) : route ? (
        <RouteEditor key={selected} index={selected} route={route} report={report} />
      ) : (
        <Empty
          icon={Route}
          title="No routes yet."
          hint="Without one, the relay forwards everything as it is."
        >
          <Button icon={Plus} onPress={addRoute}>
            Add a route
          </Button>
        </Empty>
      )}
    </Tabs>
  )
}
