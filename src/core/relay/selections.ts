import type { DataClass } from '../../shared/classes'
import { type ErrorData, SealbenchError, toErrorData } from '../../shared/errors'
import type { Selection } from '../../shared/relay'
import { FORM_TYPE } from '../payload/http/curl-message'
import { parsePayload } from '../payload/parse'
import { pick, readySelection } from './apply'
import { headerOf, parseRelayBody } from './body'
import { SELECTION_TYPE_AT } from './check/leaks'
import { endpointOfMessage } from './evidence/messages'
import type { WireField } from './evidence/model'
import { isMessageText, type ParsedMessage, parseMessage } from './evidence/requests'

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

export function selectionFor({ location, selector }: WireField): Selection | undefined {
  const type = SELECTION_TYPE_AT[location]
  return type && { type, selector }
}

/** The fields of a sample that a selection can name, in the sample's order. */
export async function sampleFields({
  text,
}: {
  text: string
}): Promise<{ selection: Selection; class: DataClass }[]> {
  const { request } = await endpointOfMessage((await asMessage(text)).message)
  return request.fields.flatMap((field) => {
    const selection = selectionFor(field)
    const framing =
      field.location === 'header' && /^(host|content-.*|transfer-encoding|connection)$/i.test(field.selector)
    return selection && !framing ? { selection, class: field.verdict.class } : []
  })
}

/** How many values of a sample each selection picks, or why it is not valid. */
export async function countMatches(
  { text }: { text: string },
  selections: readonly Selection[],
): Promise<(number | ErrorData)[]> {
  const parsed = await asMessage(text)
  const { kind } = parseRelayBody(parsed.message.body, headerOf(parsed.message, 'content-type'))
  return selections.map((selection) => {
    try {
      return pick(readySelection(selection), parsed, kind).length
    } catch (error) {
      return toErrorData(error)
    }
  })
}
