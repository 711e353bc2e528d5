import type { TextRange } from '../../shared/lines'
import { allLeaves, type Parser, type Payload, SyntaxFault } from './model'

/** Text that sits inside other text, such as a body in a request or an argument in a command. */
export interface Embedded {
  text: string
  /** Where a range of the inner text is in the outer one, and how to escape what replaces it there. */
  locate(start: number, end: number): TextRange & { escape?: (text: string) => string }
}

export function verbatim(text: string, offset = 0): Embedded {
  return { text, locate: (start, end) => ({ start: start + offset, end: end + offset }) }
}

export function part(whole: Embedded, from: number, to?: number): Embedded {
  return { text: whole.text.slice(from, to), locate: (start, end) => whole.locate(start + from, end + from) }
}

/** Parses inner text, and moves its ranges, writers and faults to the outer text. */
export async function parseEmbedded(inner: Embedded, parse: Parser): Promise<Payload> {
  const move = (offset: number): number => inner.locate(offset, offset).start
  let payload: Payload
  try {
    payload = await parse(inner.text)
  } catch (error) {
    if (error instanceof SyntaxFault) error.offset = move(error.offset)
    throw error
  }
  for (const leaf of allLeaves(payload)) {
    const { start, end, escape } = inner.locate(leaf.start, leaf.end)
    const { write } = leaf
    Object.assign(leaf, { start, end })
    if (escape) leaf.write = (value) => escape(write(value))
  }
  for (const remark of payload.remarks) {
    if (remark.offset !== undefined) remark.offset = move(remark.offset)
  }
  return payload
}
