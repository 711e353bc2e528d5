import { CircleAlert, CircleCheck, TriangleAlert } from 'lucide-react'
import type { ReactElement } from 'react'
import type { Place } from '../../../../shared/lines'
import { type Problem, routeLabel } from '../../../../shared/relay'
import type { CheckReport } from '../../../../shared/relay-check'
import { Button } from '../../../ui/Button'
import { Empty } from '../../../ui/Empty'
import { type Finding, FindingList } from '../FindingList'
import { selectRoute, setRelayState } from '../state'

export function showInText(place: Place): void {
  setRelayState({ tab: 'json', view: 'design', place: { ...place } })
}

export function FaultsTab({ report: { problems, relay } }: { report: CheckReport }): ReactElement {
  if (problems.length === 0) {
    return (
      <Empty
        icon={CircleCheck}
        title="No faults found in the relay."
        hint="Overlapping routes, selectors that match nothing, and whatever Evervault would refuse are listed here."
      />
    )
  }
  const finding = ({ severity, message, hint, at, place }: Problem): Finding => {
    const index = at[0] === 'routes' && typeof at[1] === 'number' ? at[1] : -1
    const route = relay.routes[index]
    return {
      icon: severity === 'error' ? CircleAlert : TriangleAlert,
      tone: severity,
      kind: severity === 'error' ? 'Error' : 'Warning',
      where: route ? routeLabel(route) : 'The relay',
      onShow: () => (route ? selectRoute(index) : setRelayState({ inspecting: 'relay' })),
      text: (
        <>
          {message} <span className="dim">{hint}</span>
        </>
      ),
      actions: place && (
        <Button variant="quiet" onPress={() => showInText(place)}>
          Line {place.line}
        </Button>
      ),
    }
  }
  return (
    <FindingList
      label="Faults"
      count={problems.length}
      findingAt={(index) => problems[index] && finding(problems[index])}
    />
  )
}
