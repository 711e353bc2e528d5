import type { Spans } from '../../shared/payload'
import type { Field } from '../payload/fields'
import type { Edit } from '../payload/model'
import { inSourceOrder } from '../payload/splice'

/** Where each value and each edit is, before and after. Both views are drawn from this, with no diff algorithm. */
export function spansOf(edits: readonly Edit[], fields: readonly Field[] = []): Spans {
  const ranges = new Map<number, { start: number; end: number; field: number; text?: string }>()
  for (const [field, { leaves }] of fields.entries()) {
    for (const { start, end } of leaves)
      if (!ranges.has(start) || ranges.get(start)?.end === start) ranges.set(start, { start, end, field })
  }
  for (const edit of edits) ranges.set(edit.start, { field: ranges.get(edit.start)?.field ?? -1, ...edit })

  const count = ranges.size
  const spans: Spans = {
    start: new Uint32Array(count),
    end: new Uint32Array(count),
    outStart: new Uint32Array(count),
    outEnd: new Uint32Array(count),
    changed: new Uint8Array(count),
    field: new Int32Array(count),
  }
  let shift = 0
  for (const [index, { start, end, field, text }] of inSourceOrder([...ranges.values()]).entries()) {
    spans.start[index] = start
    spans.end[index] = end
    spans.outStart[index] = start + shift
    if (text !== undefined) shift += text.length - (end - start)
    spans.outEnd[index] = end + shift
    spans.changed[index] = text === undefined ? 0 : 1
    spans.field[index] = field
  }
  return spans
}
