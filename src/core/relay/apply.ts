import { type ErrorData, SealbenchError } from '../../shared/errors'
import type { Action, ActionName, Relay, Route, Selection } from '../../shared/relay'
import type { JsonPath } from '../payload/json-path'
import { type Leaf, leavesOf, type Payload } from '../payload/model'
import type { ParsedPayload } from '../payload/parse'
import { decryptValues } from '../protect/decrypt'
import { encryptValues } from '../protect/encrypt'
import type { Rewrite } from '../protect/rewrite'
import type { Opener, Opening, Sealer } from '../providers/provider'
import { sandboxOpener, sandboxSealer } from '../providers/sandbox'
import type { Runtime } from '../runtime'
import { findTokens } from '../tokens/kinds'
import type { Work } from '../work'
import {
  type BodyKind,
  compileJsonSelector,
  mayDecrypt,
  pathGlob,
  reachesBody,
  requestGlob,
  takesMethod,
  winner,
} from './assumptions'
import { contains, type Glob } from './glob'

export interface ReadySelection extends Selection {
  find?: JsonPath
}

export interface ReadyAction {
  action: ActionName
  selections: ReadySelection[]
  encryptEmptyStrings: boolean
}

/** A route with its path and selectors compiled. */
export interface ReadyRoute extends Pick<Route, 'method' | 'path'> {
  index: number
  glob: Glob
  request?: ReadyAction
  response?: ReadyAction
}

export interface RelayKeys {
  sealer: Sealer
  opener: Opener
}

export interface Applied extends Rewrite {
  changed: number
  /** How many values each selection picked. */
  matches: number[]
  /** Tokens that would not open, and stay as they were. */
  failures: ErrorData[]
}

/** A relay is only ever run with the sandbox key. */
export async function sandboxKeys(runtime: Runtime): Promise<RelayKeys> {
  return { sealer: await sandboxSealer(runtime), opener: sandboxOpener(runtime) }
}

function readySelection(selection: Selection): ReadySelection {
  return {
    ...selection,
    find: selection.type === 'json' ? compileJsonSelector(selection.selector) : undefined,
  }
}

export function readyRoutes({ routes, encryptEmptyStrings }: Relay): ReadyRoute[] {
  const ready = ([first]: Action[]): ReadyAction | undefined =>
    first && { action: first.action, selections: first.selections.map(readySelection), encryptEmptyStrings }
  return routes.map(({ method, path, request, response }, index) => ({
    index,
    method,
    path,
    glob: pathGlob(path),
    request: ready(request),
    response: ready(response),
  }))
}

export function routeFor(
  routes: readonly ReadyRoute[],
  method: string,
  path: string,
): ReadyRoute | undefined {
  const requested = requestGlob(path)
  return winner(routes.filter((route) => takesMethod(route, method) && contains(route.glob, requested)))
}

/** The values of a message that one selection picks. */
function pick({ type, selector, find }: ReadySelection, payload: Payload, kind: BodyKind): Leaf[] {
  if (type === 'header') {
    const headers = payload.sections.find((section) => section.kind === 'header')?.leaves ?? []
    return headers.filter(({ wireName }) => wireName?.toLowerCase() === selector.toLowerCase())
  }
  if (!reachesBody(type, kind)) return []
  if (find) return leavesOf(find(payload.documents))
  return leavesOf(payload.documents).filter(({ wireName }) => wireName === selector)
}

/** Changes a message as the action says, through the same code as Encrypt. */
export async function applyAction(
  { action, selections, encryptEmptyStrings }: ReadyAction,
  payload: ParsedPayload,
  kind: BodyKind,
  { sealer, opener }: RelayKeys,
  work: Work,
): Promise<Applied> {
  const picks = selections.map((selection) => ({ selection, leaves: pick(selection, payload, kind) }))
  const matches = picks.map(({ leaves }) => leaves.length)
  if (action === 'decrypt') {
    for (const each of picks) each.leaves = each.leaves.filter(({ text }) => /ev(:|%3A)/i.test(text))
    const within = [...new Set(picks.flatMap(({ leaves }) => leaves))]
    const { text, edits, notices, decrypted, failures } = await decryptValues(
      payload,
      byRole(opener, picks),
      work,
      within,
    )
    return { text, edits, notices, changed: decrypted, matches, failures }
  }

  const chosen = new Map<Leaf, { role?: string }>()
  for (const { selection, leaves } of picks) {
    const protection = { role: selection.role }
    for (const leaf of leaves)
      if (!chosen.has(leaf) && (encryptEmptyStrings || leaf.text !== '')) chosen.set(leaf, protection)
  }
  const { text, edits, notices, encrypted } = await encryptValues(payload, chosen, sealer, work)
  return { text, edits, notices, changed: encrypted, matches, failures: [] }
}

/** An opener that keeps a token shut unless one of the selections that picked it allows its role. */
function byRole(opener: Opener, picks: readonly { selection: Selection; leaves: Leaf[] }[]): Opener {
  if (picks.every(({ selection }) => selection.role === undefined)) return opener
  const tokensOf = (leaves: Leaf[]): string[] =>
    leaves.flatMap(({ text }) => findTokens(text).map(({ token }) => token))
  const allowances = picks.map(({ selection, leaves }) => ({ selection, tokens: new Set(tokensOf(leaves)) }))
  const error = new SealbenchError('token/wrong-role', "This token does not carry the selection's role.")
  return {
    async open(tokens, work) {
      return (await opener.open(tokens, work)).map((opening, index): Opening => {
        const allowed =
          opening.error !== undefined ||
          allowances.some(
            (each) =>
              each.tokens.has(tokens[index]?.token ?? '') &&
              mayDecrypt(each.selection, opening.metadata?.role),
          )
        return allowed ? opening : { error: { code: error.code, message: error.message } }
      })
    },
  }
}
