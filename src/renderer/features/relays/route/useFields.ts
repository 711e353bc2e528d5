import { skipToken } from '@tanstack/react-query'
import { routeLabel } from '../../../../shared/relay'
import { useCall } from '../../../app/queries'
import { useEvidence } from '../check/useCheck'
import type { Side } from '../document/relay-text'
import { setRelayState, useOutline, useRelayState, useText } from '../state'

/** The sample that was pasted for one side of a route. It goes by the route's name, which reordering keeps. */
export function usePasted(side: Side): [text: string, change: (text: string) => void] {
  const route = useOutline()?.routes[side.route]
  const key = `${side.direction} ${route && routeLabel(route)}`
  return [
    useRelayState(({ pasted }) => pasted[key] ?? ''),
    (text) => setRelayState(({ pasted }) => ({ pasted: { ...pasted, [key]: text } })),
  ]
}

/** The fields that travel on one side of a route: in its pasted sample, or else in the relay's samples. */
export function useFields(side: Side, wanted = true): ReturnType<typeof useCall<'relay.fields'>> {
  const text = useText()
  const { evidence, ids } = useEvidence()
  const [sample] = usePasted(side)
  const pasted = sample.trim() ? sample : undefined
  return useCall('relay.fields', wanted ? { text, evidence, ...side, pasted } : skipToken, {
    key: [text, ids, side, pasted],
    keepPrevious: true,
  })
}
