import type { Relay } from '../../../shared/relay'
import type { Unchecked } from '../../../shared/relay-check'
import { ellipsis, plural } from '../../../shared/wording'
import { pathGlob } from '../assumptions'
import type { Endpoint, Evidence } from '../evidence/model'
import { addTo } from '../evidence/shapes'
import { contains, type Glob, literal } from '../glob'
import { type JudgedRoute, type Meeting, meetingsOf } from './routes'

/** An endpoint, with the routes that its requests can meet. */
export interface Visit {
  endpoint: Endpoint
  recorded: boolean
  meetings: Meeting[]
}

const STAND_IN_HOST = /^(localhost|127\.[\d.]+|\[::1\])$|\.relay\.evervault\.(app|com)$|[{}$]/

export function visitsOf(
  relay: Relay,
  routes: readonly JudgedRoute[],
  evidence: Evidence,
): { visits: Visit[]; unchecked: Unchecked[] } {
  const recorded = evidence.format !== 'openapi'
  const { endpoints, unchecked } = recorded
    ? forDestination(relay, evidence.endpoints)
    : { ...evidence, unchecked: [] }
  const declared = new Map<string, Glob[]>()
  for (const { method, patterns } of recorded ? [] : endpoints)
    for (const pattern of patterns) addTo(declared, method, pathGlob(pattern))
  return {
    visits: endpoints.map((endpoint) => ({
      endpoint,
      recorded,
      meetings: meetingsOf(endpoint, routes, declared),
    })),
    unchecked: [...evidence.unchecked, ...unchecked],
  }
}

/** A browser's recording also holds calls to other sites. They are left out only if it has calls to the destination. */
function forDestination(
  { destinationDomain, evervaultDomain }: Relay,
  all: Endpoint[],
): Pick<Evidence, 'endpoints' | 'unchecked'> {
  const destination = pathGlob(destinationDomain.replaceAll('.', '/'))
  const isDestination = (host: string): boolean =>
    host === evervaultDomain || contains(destination, literal(host.replaceAll('.', '/')))
  if (!all.some(({ hosts }) => hosts.some(isDestination))) return { endpoints: all, unchecked: [] }

  const endpoints: Endpoint[] = []
  const elsewhere = new Map<string, Endpoint[]>()
  for (const endpoint of all) {
    const [first] = endpoint.hosts
    if (first === undefined || endpoint.hosts.some((host) => isDestination(host) || STAND_IN_HOST.test(host)))
      endpoints.push(endpoint)
    else addTo(elsewhere, first, endpoint)
  }
  const unchecked = [...elsewhere].map(([host, { length }]) => ({
    message: `${plural(length, 'operation')} of ${ellipsis(host, 100)}, which is not the relay's destination.`,
  }))
  return { endpoints, unchecked }
}
