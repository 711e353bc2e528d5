import type { Notice } from '../../shared/payload'
import type { Edit } from '../payload/model'
import { type ParsedPayload, toNotices } from '../payload/parse'
import { inSourceOrder, splice } from '../payload/splice'

/** A payload's text after some of its values were replaced. */
export interface Rewrite {
  text: string
  /** In source order. */
  edits: Edit[]
  notices: Notice[]
}

export function rewrite(payload: ParsedPayload, valueEdits: readonly Edit[]): Rewrite {
  const length = newContentLength(payload, valueEdits)
  const edits = inSourceOrder(length ? [length, ...valueEdits] : valueEdits)
  const remarks = length
    ? [{ message: 'Content-Length was updated to fit the new body.', offset: length.start }]
    : []
  return {
    text: splice(payload.text, edits),
    edits,
    notices: toNotices(payload.text, [...payload.remarks, ...remarks]),
  }
}

/** With its old length, a server would cut the new body short. */
function newContentLength(
  { contentLength, text, message }: ParsedPayload,
  edits: readonly Edit[],
): Edit | undefined {
  if (!contentLength || !message) return undefined
  const bodyStart = text.length - message.body.length
  let growth = 0
  for (const edit of edits) {
    if (edit.start === contentLength.start) return undefined
    if (edit.start >= bodyStart)
      growth += Buffer.byteLength(edit.text) - Buffer.byteLength(text.slice(edit.start, edit.end))
  }
  const { start, end } = contentLength
  return growth === 0 ? undefined : { start, end, text: String(Number(contentLength.text) + growth) }
}
