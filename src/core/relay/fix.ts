import type { Node } from 'jsonc-parser'
import { type Route, routeLabel, type Selection } from '../../shared/relay'
import type { Fix } from '../../shared/relay-check'
import type { Edit } from '../payload/model'
import { inSourceOrder, splice } from '../payload/splice'
import { checkRelay } from './check'
import { parseRelayText, runnableRelay } from './document'
import type { Evidence } from './evidence/model'
import { addTo } from './evidence/shapes'
import { JsonEditor, member } from './json-text'

/** A new route opens leaks on the routes that it overlaps, and closing those adds no further route. */
const MAX_ROUNDS = 4

/**
 * Closes the leaks with these ids, or all that have a fix, by editing the text in place. A new route may overlap
 * others, so whatever the fix itself would let through is closed too.
 */
export function fixLeaks(text: string, evidence: readonly Evidence[], ids?: readonly string[]): string {
  runnableRelay(text)
  const wanted = new Set(ids)
  let leftAlone: Set<string> | undefined
  let fixed = text
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const { leaks } = checkRelay(fixed, evidence)
    leftAlone ??= new Set(leaks.flatMap(({ id }) => (!ids || wanted.has(id) ? [] : id)))
    const fixes = leaks.flatMap(({ id, fix }) => (fix && !leftAlone?.has(id) ? fix : []))
    if (fixes.length === 0) break
    fixed = applyFixes(fixed, fixes)
  }
  return fixed
}

function applyFixes(text: string, fixes: readonly Fix[]): string {
  const additions = new Map<number, Selection[]>()
  const newRoutes = new Map<string, Pick<Route, 'method' | 'path'> & { selections: Selection[] }>()
  for (const { selection, routes, newRoutes: added } of fixes) {
    for (const index of routes) addTo(additions, index, selection)
    for (const route of added) {
      const known = newRoutes.get(routeLabel(route))
      if (known) known.selections.push(selection)
      else newRoutes.set(routeLabel(route), { ...route, selections: [selection] })
    }
  }

  const editor = new JsonEditor(text)
  const routes = member(parseRelayText(text).root, 'routes')
  const edits = [...additions].flatMap(([index, selections]) => {
    const route = routes?.children?.[index]
    return route ? addSelections(editor, route, distinct(selections)) : []
  })
  const appended = [...newRoutes.values()].map(({ method, path, selections }): Route => {
    return { method, path, request: [{ action: 'encrypt', selections: distinct(selections) }], response: [] }
  })
  if (routes && appended.length > 0) edits.push(editor.append(routes, appended))
  return splice(text, inSourceOrder(edits))
}

function addSelections(editor: JsonEditor, route: Node, selections: Selection[]): Edit {
  const list = member(member(route, 'request')?.children?.[0], 'selections')
  return list
    ? editor.append(list, selections)
    : editor.set(route, 'request', [{ action: 'encrypt', selections }])
}

export function distinct(selections: readonly Selection[]): Selection[] {
  return [...new Map(selections.map((each) => [`${each.type} ${each.selector}`, each])).values()]
}
