import { type DataClass, mostSensitive } from '../../shared/classes'
import { SealbenchError } from '../../shared/errors'
import type { Direction, Selection } from '../../shared/relay'
import { FORM_TYPE } from '../payload/http/curl-message'
import { parsePayload } from '../payload/parse'
import { headerOf, parseRelayBody } from './body'
import { SELECTION_TYPE_AT } from './check/leaks'
import { type JudgedSelection, judgeRoutes, judgeSelection, selectionReach } from './check/routes'
import { visitsOf } from './check/scope'
import { readRelay } from './document'
import { endpointOfMessage } from './evidence/messages'
import type { Evidence, WireField } from './evidence/model'
import { isMessageText, type ParsedMessage, parseMessage } from './evidence/requests'
import { selectorFault } from './faults'
import { NONE } from './reach'

/** A curl command or raw message; or a bare JSON or form body, as a message with no method or URL. */
export async function asMessage(text: string): Promise<ParsedMessage> {
  if (isMessageText(text)) return parseMessage(text)
  const payload = await parsePayload({ text })
  const form = payload.format === 'form' || (payload.format === 'env' && !text.trim().includes('\n'))
  if (payload.format !== 'json' && !form) {
    throw new SealbenchError('input/not-a-request', 'A relay works on JSON and forms, and this is neither.', {
      hint: 'Paste a curl command, a raw HTTP message, or a JSON or form body.',
      place: { line: 1, column: 1 },
    })
  }
  const headers: [string, string][] = [['Content-Type', form ? FORM_TYPE : 'application/json']]
  const body = text.replace(/^\ufeff/, '').trimEnd()
  parseRelayBody(body, headerOf({ headers }, 'content-type'))
  const parsed = form ? await parsePayload({ text, format: 'form' }) : payload
  return { ...parsed, message: { method: '', url: '', headers, body }, fromFile: false }
}

/** A field that a selection can name. */
export interface SelectableField {
  selection: Selection
  class: DataClass
  /** The positions of the selections that reach it, in whole or in part. */
  reachedBy: number[]
}

function selectable(fields: readonly WireField[], selections: readonly JudgedSelection[]): SelectableField[] {
  const listed = new Map<string, SelectableField>()
  for (const field of fields) {
    const type = SELECTION_TYPE_AT[field.location]
    const selection = type && { type, selector: field.selector }
    if (!selection || field.numbered || selectorFault(selection)?.severity === 'error') continue
    const key = `${type} ${field.selector}`
    listed.set(key, {
      selection,
      class: mostSensitive(listed.get(key)?.class ?? 'safe', field.verdict.class),
      reachedBy: selections.flatMap((each, index) => (selectionReach(each, field) === NONE ? [] : index)),
    })
  }
  return [...listed.values()]
}

/** The fields of a sample, in its order. */
export async function sampleFields(
  { text }: { text: string },
  selections: readonly Selection[] = [],
): Promise<SelectableField[]> {
  const { request } = await endpointOfMessage((await asMessage(text)).message)
  return selectable(request.fields, selections.map(judgeSelection))
}

/** The fields of all the operations that one route of a relay matches. */
export function fieldsOfRoute(
  text: string,
  evidence: readonly Evidence[],
  index: number,
  direction: Direction,
): SelectableField[] {
  const { relay } = readRelay(text)
  const routes = judgeRoutes(relay.routes.slice(index, index + 1))
  const fields = evidence
    .flatMap((source) => visitsOf(relay, routes, source).visits)
    .filter(({ meetings }) => meetings.some((meeting) => meeting.routes.length > 0))
    .flatMap(({ endpoint }) => endpoint[direction].fields)
  return selectable(fields, routes[0]?.[direction]?.selections ?? [])
}
