import type { Edit } from './model'

export function inSourceOrder<Item extends { start: number }>(items: readonly Item[]): Item[] {
  return [...items].sort((a, b) => a.start - b.start)
}

/** Replaces ranges and copies all else. The edits are in source order and do not overlap. */
export function splice(text: string, edits: readonly Edit[]): string {
  const parts: string[] = []
  let copied = 0
  for (const edit of edits) {
    if (edit.start < copied) throw new RangeError('Edits overlap.')
    parts.push(text.slice(copied, edit.start), edit.text)
    copied = edit.end
  }
  parts.push(text.slice(copied))
  return parts.join('')
}
