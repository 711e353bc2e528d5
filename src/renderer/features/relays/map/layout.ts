import { lastAtOrBefore } from '../../../../shared/lines'
import type { Card } from './cards'

/** These match map.css, so that nothing has to be drawn to be measured. */
export const HEAD_HEIGHT = 34
export const ROW_HEIGHT = 27
export const END_HEIGHT = HEAD_HEIGHT + ROW_HEIGHT + 2
export const WIDTHS = { client: 140, card: 310, destination: 184 }

const CARD_GAP = 20
const MARGIN = { side: 16, top: 52, bottom: 40 }
const COLUMN_GAP = { least: 48, most: 150 }
const FIXED_WIDTH = WIDTHS.client + WIDTHS.card + WIDTHS.destination + 2 * MARGIN.side

export interface Placed {
  card: Card
  top: number
  height: number
}

export interface Columns {
  /** The zoom at which all three fit. */
  zoom: number
  width: number
  left: Record<keyof typeof WIDTHS, number>
}

export function columnsFor(paneWidth: number): Columns {
  const gap = Math.max(COLUMN_GAP.least, Math.min(COLUMN_GAP.most, (paneWidth - FIXED_WIDTH) / 2))
  const width = FIXED_WIDTH + 2 * gap
  const card = MARGIN.side + WIDTHS.client + gap
  return {
    zoom: Math.min(1, paneWidth / width),
    width,
    left: { client: MARGIN.side, card, destination: card + WIDTHS.card + gap },
  }
}

/** One under another, in the relay's order, which is the order in which they are assumed to match. */
export function stack(cards: readonly Card[]): { placed: Placed[]; height: number } {
  let next = MARGIN.top
  const placed = cards.map((card) => {
    const top = next
    const height = HEAD_HEIGHT + card.rows.length * ROW_HEIGHT + 2
    next += height + CARD_GAP
    return { card, top, height }
  })
  return { placed, height: next - CARD_GAP + MARGIN.bottom }
}

/** The cards that show between two heights. */
export function between(placed: readonly Placed[], top: number, bottom: number): Placed[] {
  const at = (y: number): number => lastAtOrBefore(placed.length, (index) => placed[index]?.top ?? 0, y)
  return placed.slice(Math.max(0, at(top)), at(bottom) + 1)
}

/** Where a view of `span` starts: centred on a smaller map, and never off the edge of a larger one. */
export function clampView(start: number, span: number, whole: number): number {
  return span >= whole ? (whole - span) / 2 : Math.max(0, Math.min(whole - span, start))
}

/** The least scrolling that brings a card into view. */
export function startShowing({ top, height }: Placed, start: number, span: number): number {
  return Math.min(top - MARGIN.top, Math.max(start, top + height + MARGIN.bottom - span))
}
