// Every decision that Evervault's documentation leaves open is made here, and nowhere else.
import type { Assumption, Route, Selection, SelectionType } from '../../shared/relay'
import { declaredFormat } from '../payload/http/body'
import { type Glob, literal, REST, SEGMENT } from './glob'

export const ASSUMPTIONS: Assumption[] = [
  {
    id: 'precedence',
    text: 'Where routes overlap, the first in the list is applied. The leak check does not rely on that: every route that matches must cover a field.',
  },
  {
    id: 'wildcards',
    text: '* stands for one or more characters of one path segment, and ** for anything. /pay/** matches /pay/ and /pay/a/b, but not /pay.',
  },
  {
    id: 'paths',
    text: 'A path is matched without its query. Case and a trailing slash count.',
  },
  {
    id: 'json-path',
    text: 'JSON selectors are RFC 9535 JSONPath. Selecting an object or a list selects every value in it, and null stays null.',
  },
  {
    id: 'default-type',
    text: 'A selection with no type is a JSON selection.',
  },
  {
    id: 'content-types',
    text: 'JSON selectors reach JSON bodies, and form selectors reach URL-encoded forms and the text fields of multipart ones. Nothing reaches XML, other bodies, paths or queries.',
  },
  {
    id: 'roles',
    text: 'Encrypting puts the role in the token. Decrypting with a role opens only tokens that carry it.',
  },
  {
    id: 'tokens',
    text: 'A value that is already an Evervault token is not encrypted again.',
  },
]

export const DEFAULT_SELECTION_TYPE: SelectionType = 'json'

export { compileJsonPath as compileJsonSelector } from '../payload/json-path'

/** Of the routes that match a request, in the relay's order, the one that is applied. */
export function winner<Match>(matches: readonly Match[]): Match | undefined {
  return matches[0]
}

export function takesMethod(route: Pick<Route, 'method'>, method: string): boolean {
  return route.method === null || route.method === method
}

/** The paths that a route's `path` stands for. */
export function pathGlob(path: string): Glob {
  return path
    .split(/(\*+)/)
    .flatMap((part) => (part === '*' ? SEGMENT : part.startsWith('*') ? REST : requestGlob(part)))
}

/** One request's path. Spellings that every server takes as the same path are made the same. */
export function requestGlob(path: string): Glob {
  if (!/[%\u0080-\uffff]/.test(path)) return literal(path)
  const spelt = path.replace(/%[\da-f]{2}|[\u0080-\uffff]+/gi, (found) => {
    if (!found.startsWith('%')) return Buffer.from(found).toString('hex').toUpperCase().replace(/../g, '%$&')
    const character = String.fromCharCode(Number.parseInt(found.slice(1), 16))
    return /[\w.~-]/.test(character) ? character : found.toUpperCase()
  })
  return literal(spelt)
}

/** `other` is a body that no selector reaches. */
export type BodyKind = 'json' | 'form' | 'multipart' | 'other'

export function declaredKind(contentType: string): BodyKind {
  const format = declaredFormat(contentType)
  return format === 'json' || format === 'form' || format === 'multipart' ? format : 'other'
}

export function reachesBody(type: SelectionType, kind: BodyKind): boolean {
  return type === 'json' ? kind === 'json' : type === 'form' && (kind === 'form' || kind === 'multipart')
}

export function mayDecrypt({ role }: Pick<Selection, 'role'>, tokenRole: string | undefined): boolean {
  return role === undefined || role === tokenRole
}
