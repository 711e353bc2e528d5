import type { ActionName, Direction, Relay, Route, Selection } from '../../../../shared/relay'
import { appendItems, type JsonPath, remove, setValue } from '../../../../shared/json-edits'
import { outline } from './outline'

/** One direction of one route. */
export interface Side {
  route: number
  direction: Direction
}

const IDENTITY_KEYS = ['id', 'evervaultDomain', 'app'] as const
/** What Evervault gives a relay when it is created. */
export type Identity = Pick<Relay, (typeof IDENTITY_KEYS)[number]>

const actionPath = ({ route, direction }: Side): JsonPath => ['routes', route, direction, 0]
const selectionsPath = (side: Side): JsonPath => [...actionPath(side), 'selections']

function hasAction(text: string, { route, direction }: Side): boolean {
  return outline(text)?.routes[route]?.[direction][0] !== undefined
}

export function newRoute(taken: readonly Route[]): Route {
  const paths = new Set(taken.map(({ path }) => path))
  let path = '/new'
  for (let count = 2; paths.has(path); count++) path = `/new-${count}`
  return { method: 'POST', path, request: [], response: [] }
}

export function setAction(text: string, side: Side, action: ActionName | undefined): string {
  if (!action) return remove(text, actionPath(side))
  if (hasAction(text, side)) return setValue(text, [...actionPath(side), 'action'], action)
  return setValue(text, actionPath(side), { action, selections: [] })
}

/** A side without an action gets the usual one: requests are encrypted, and responses decrypted. */
export function addSelections(text: string, side: Side, selections: readonly Selection[]): string {
  if (hasAction(text, side)) return appendItems(text, selectionsPath(side), selections)
  const action = side.direction === 'request' ? 'encrypt' : 'decrypt'
  return setValue(text, actionPath(side), { action, selections })
}

export function removeSelections(text: string, side: Side, indexes: readonly number[]): string {
  return [...new Set(indexes)]
    .sort((a, b) => b - a)
    .reduce((shorter, index) => remove(shorter, [...selectionsPath(side), index]), text)
}

/** `undefined` takes the key out. */
export function setInSelection(
  text: string,
  side: Side,
  index: number,
  key: keyof Selection,
  value: string | undefined,
): string {
  const path = [...selectionsPath(side), index, key]
  return value === undefined ? remove(text, path) : setValue(text, path, value)
}

export function withIdentity(text: string, identity: Identity): string {
  return IDENTITY_KEYS.reduce(
    (edited, key) =>
      identity[key] === undefined ? remove(edited, [key]) : setValue(edited, [key], identity[key]),
    text,
  )
}
