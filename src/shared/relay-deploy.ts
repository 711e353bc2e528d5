import type { ErrorData } from './errors'
import type { Problem, Relay } from './relay'

export interface LiveRelay extends Relay {
  id: string
  /** Epoch milliseconds. */
  createdAt?: number
  updatedAt?: number
}

export interface RouteChange {
  change: 'added' | 'removed' | 'changed' | 'moved' | 'same'
  /** Such as "POST /checkout". */
  label: string
  /** Such as "+ request: encrypt json $.card.cvc". */
  details: string[]
}

export interface DeployPlan {
  action: 'create' | 'update' | 'none'
  /** Why it cannot go ahead. A new relay is the way out of `usage/destination-changed` and `service/relay-gone`. */
  blocked?: ErrorData
  destinationDomain: string
  live?: LiveRelay
  routes: RouteChange[]
  /** Changes outside the routes, such as "authentication: none → api-key". */
  settings: string[]
  /** Routes and settings that differ. */
  changes: number
  /** The two sides of the diff, printed alike. `before` is empty for a new relay. */
  before: string
  after: string
  problems: Problem[]
  notices: string[]
  /** Stands for both sides as they were reviewed. Deploying stops if either has changed since. */
  review: string
}

export interface Deployed {
  action: DeployPlan['action']
  live: LiveRelay
  /** The document with the id and domain that Evervault returned. */
  text: string
}
