import { SealbenchError } from '../../shared/errors'
import { lastAtOrBefore } from '../../shared/lines'
import type { FormatId } from '../../shared/payload'
import { writeVerbatim } from '../payload/formats/text'
import { allLeaves, type Leaf, type Writer } from '../payload/model'
import type { ParsedPayload } from '../payload/parse'
import { inSourceOrder } from '../payload/splice'
import type { FoundToken } from '../tokens/kind'
import { findRecords, findTokens } from '../tokens/kinds'

/** A value and the tokens in it. Their ranges are in the value's text. */
export interface Holder {
  leaf: Leaf
  tokens: FoundToken[]
}

/** The formats in which a JSON object stands unescaped, so that any JSON value can take its place. */
const HOLDS_JSON = new Set<FormatId>(['json', 'ndjson', 'yaml', 'http'])

/** Every token of a payload, or only those in `within`, each with the value that it is to be written through. */
export function placesOfTokens(payload: ParsedPayload, within?: readonly Leaf[]): Holder[] {
  const holders: Holder[] = []
  const unstructured = payload.format === 'text'
  const records = (within || unstructured ? [] : findRecords(payload.text)).values()
  let record = records.next().value
  let covered = 0
  const holdAlone = (token: FoundToken, offset: number, write: Writer): void => {
    const range = { start: offset + token.start, end: offset + token.end }
    const leaf: Leaf = { kind: 'leaf', key: 0, type: 'string', text: token.token, ...range, write }
    holders.push({ leaf, tokens: [{ ...token, start: 0, end: token.token.length }] })
  }
  // Tokens outside any value, as in comments and keys, each get a leaf of their own.
  const coverUpTo = (end: number): void => {
    for (const token of within ? [] : findTokens(payload.text.slice(covered, end)))
      holdAlone(token, covered, unstructured ? writeVerbatim : writeOutsideValues)
  }

  for (const leaf of inSourceOrder(within ?? (unstructured ? [] : allLeaves(payload)))) {
    if (leaf.start < covered || leaf.type !== 'string') continue
    while (record && record.end <= leaf.start) record = records.next().value
    if (record?.record && record.start >= covered && record.start < leaf.start) {
      coverUpTo(record.start)
      covered = record.end
      holdAlone(record, 0, jsonWriter(payload.format))
      continue
    }
    coverUpTo(leaf.start)
    covered = leaf.end
    // Where a record has other members, its ciphertext is this value, and its IV is beside it.
    const isCiphertext =
      record && record.start < leaf.end && leaf.text.trim() === payload.text.slice(record.start, record.end)
    const tokens =
      record && isCiphertext ? [{ ...record, start: 0, end: leaf.text.length }] : findTokens(leaf.text)
    if (tokens.length > 0) holders.push({ leaf, tokens })
  }
  coverUpTo(payload.text.length)
  return holders
}

/** Whether base64 that is wrapped over several lines was read as several values, as rows of a CSV are. */
export function splitsAToken(payload: ParsedPayload): boolean {
  const { format, text } = payload
  if (format === 'text' || !/(?<![A-Za-z\d+/])[A-Za-z\d+/]{60,77}\r?\n/.test(text)) return false
  const leaves = inSourceOrder(allLeaves(payload))
  return findTokens(text).some(({ start, end, damage, record }) => {
    const leaf = leaves[lastAtOrBefore(leaves.length, (index) => leaves[index]?.start ?? 0, start)]
    return !damage && !record && leaf !== undefined && start < leaf.end && end > leaf.end
  })
}

function jsonWriter(format: FormatId): Writer {
  return (value) => JSON.stringify(HOLDS_JSON.has(format) ? value.text : writeOutsideValues(value))
}

const writeOutsideValues: Writer = (value) => {
  if (/^[\p{L}\d_ .@+-]*$/u.test(value.text) && !value.text.includes('--')) return writeVerbatim(value)
  throw new SealbenchError(
    'token/unwritable',
    'This token is outside any value, where its text could break the syntax.',
    {
      hint: 'Choose the plain text format to decrypt it anyway.',
    },
  )
}
