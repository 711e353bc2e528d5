import type { Edit } from './model'

/** Joined a block at a time, the small strings die young. */
const BLOCK_PARTS = 8192

export function inSourceOrder<Item extends { start: number }>(items: readonly Item[]): Item[] {
  return [...items].sort((a, b) => a.start - b.start)
}

/** Replaces ranges and copies all else. The edits are in source order and do not overlap. */
export function splice(text: string, edits: readonly Edit[]): string {
  const blocks: string[] = []
  let parts: string[] = []
  let copied = 0
  for (const edit of edits) {
    if (edit.start < copied) throw new RangeError('Edits overlap.')
    parts.push(text.slice(copied, edit.start), edit.text)
    copied = edit.end
    if (parts.length < BLOCK_PARTS) continue
    blocks.push(parts.join(''))
    parts = []
  }
  return [...blocks, ...parts, text.slice(copied)].join('')
}
