import { LineIndex } from '../../../shared/lines'

/** Loading more than this into the editor would stall the window. */
const MAX_WHOLE = 1_000_000
const STEP = 50_000
const LONGEST_LINE = 10_000

/** The part of a text that the editor holds. */
export interface Excerpt {
  text: string
  start: number
  /** How many lines come before it. */
  skippedLines: number
  whole: boolean
}

/** Offsets that are close share a block, and so an excerpt. */
export function blockOf(offset: number): number {
  return Math.floor(offset / STEP)
}

/** A small text whole; of a large one, the lines round a block. */
export function excerptOf(text: string, block: number): Excerpt {
  if (text.length < MAX_WHOLE) return { text, start: 0, skippedLines: 0, whole: true }
  const nextLine = (offset: number): number =>
    offset + text.slice(offset, offset + LONGEST_LINE).indexOf('\n') + 1
  const centre = Math.min(block, blockOf(text.length))
  const start = centre < 2 ? 0 : nextLine((centre - 1) * STEP)
  return {
    text: text.slice(start, nextLine((centre + 2) * STEP)),
    start,
    skippedLines: new LineIndex(text.slice(0, start)).lineCount - 1,
    whole: false,
  }
}
