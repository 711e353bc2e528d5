import { SealbenchError } from '../../shared/errors'
import { lastAtOrBefore } from '../../shared/lines'
import { type Detection, detectFormat } from '../input/detect'
import { allLeaves, type Edit, type Leaf } from '../payload/model'
import { type ParsedPayload, parsePayload, type Source } from '../payload/parse'
import { inSourceOrder, splice } from '../payload/splice'
import { type Rewrite, rewrite } from '../protect/rewrite'
import type { FoundToken } from '../tokens/kind'
import { findTokens } from '../tokens/kinds'
import { rewrap } from '../tokens/rewrap'

export interface Replacement {
  old: FoundToken
  token: string
  /** The new token is bytes, in base64. */
  binary: boolean
}

const NEARBY = 256

/**
 * Puts each new token where the old one was, in the old one's wrappers. Only a token that brings new punctuation,
 * such as `+` to a form or `$` to a shell, goes through the format's own writer.
 */
export async function replaceTokens(source: Source, replacements: readonly Replacement[]): Promise<Rewrite> {
  const { text } = source
  const detection = detectFormat(text, source.fileName)
  const edits = replacements.map((replacement) => editFor(text, replacement, detection))
  const risky = edits.map((edit, index) => !replacements[index]?.old.record && addsPunctuation(text, edit))
  const payload = detection.format === 'http' || risky.includes(true) ? await structureOf(source) : undefined
  if (!payload) return { text: splice(text, edits), edits, notices: [] }

  const leaves = inSourceOrder(allLeaves(payload))
  const written: Edit[] = []
  for (let first = 0, next = 1; first < edits.length; first = next++) {
    const edit = edits[first] as Edit
    const leaf = leaves[lastAtOrBefore(leaves.length, (at) => leaves[at]?.start ?? 0, edit.start)]
    const inside = leaf && edit.end <= leaf.end ? leaf : undefined
    while (inside && (edits[next]?.end ?? Infinity) <= inside.end) next++
    const needed = inside && risky.slice(first, next).includes(true)
    const whole = needed ? throughWriter(inside, replacements.slice(first, next), detection) : undefined
    for (const each of whole ? [whole] : edits.slice(first, next)) written.push(each)
  }
  return rewrite({ ...payload, remarks: [] }, written)
}

function editFor(text: string, { old, token, binary }: Replacement, detection: Detection): Edit {
  const quote = old.record ? quoteForRecord(text, old, detection) : ''
  return { start: old.start, end: old.end, text: quote + rewrap(old, token, binary) + quote }
}

/** An object inside JSON gives way to a string, in the quotes that its own names had. */
function quoteForRecord(text: string, { start, end }: FoundToken, { format }: Detection): string {
  const before = text.slice(Math.max(0, start - NEARBY), start)
  const after = text.slice(end, end + NEARBY)
  const member = /[:[,]$/.test(before.trimEnd()) && /^(?:\s|\\+[nrt])*[,\]}]/.test(after)
  const document =
    (format === 'json' || format === 'ndjson') && /(?:^|\n)$/.test(before.replace(/[ \t\ufeff]/g, ''))
  if (!member && !document) return ''
  return /\\{0,7}"{1,2}|'|%22|&quot;/.exec(text.slice(start, start + NEARBY))?.[0] ?? '"'
}

function addsPunctuation(text: string, { start, end, text: spelled }: Edit): boolean {
  const old = text.slice(start, end)
  return [...new Set(spelled.match(/[^\w-]/g))].some((character) => !old.includes(character))
}

/** Tokens also stand in logs and in files with syntax errors, which have no writer. */
async function structureOf(source: Source): Promise<ParsedPayload | undefined> {
  try {
    const payload = await parsePayload(source)
    return payload.format === 'text' ? undefined : payload
  } catch (error) {
    if (error instanceof SealbenchError && error.code.startsWith('input/')) return undefined
    throw error
  }
}

function throughWriter(
  leaf: Leaf,
  replacements: readonly Replacement[],
  detection: Detection,
): Edit | undefined {
  const inner = findTokens(leaf.text)
  // A log line can read as a variable or a row, and must not be quoted for that.
  const alone = inner[0] && inner[0].end - inner[0].start === leaf.text.length
  if (!alone && !detection.certain && detection.format !== 'form') return undefined
  const edits: Edit[] = []
  for (const old of inner) {
    const replacement = replacements[edits.length]
    if (replacement?.old.token === old.token)
      edits.push(editFor(leaf.text, { ...replacement, old }, { ...detection, format: 'text' }))
  }
  if (edits.length < replacements.length) return undefined
  return {
    start: leaf.start,
    end: leaf.end,
    text: leaf.write({ type: 'string', text: splice(leaf.text, edits) }),
  }
}
