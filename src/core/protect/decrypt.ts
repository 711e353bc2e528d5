import { type ErrorData, SealbenchError, toErrorData } from '../../shared/errors'
import { LineIndex } from '../../shared/lines'
import type { Scalar } from '../../shared/payload'
import { detectFormat } from '../input/detect'
import { writeVerbatim } from '../payload/formats/text'
import { allLeaves, type Edit, type Leaf } from '../payload/model'
import { type ParsedPayload, parsePayload, type Source } from '../payload/parse'
import { inSourceOrder, splice } from '../payload/splice'
import type { Opener, Opening } from '../providers/provider'
import type { FoundToken } from '../tokens/kind'
import { findTokens } from '../tokens/kinds'
import type { Work } from '../work'
import { type Rewrite, rewrite } from './rewrite'

export interface Decrypted extends Rewrite {
  decrypted: number
  /** The tokens that stay as they were, each with its place. */
  failures: ErrorData[]
}

/** Tokens also turn up in logs and notes, which only look like one of the looser formats. */
export async function parseForTokens(source: Source): Promise<ParsedPayload> {
  try {
    return await parsePayload(source)
  } catch (error) {
    const syntax = error instanceof SealbenchError && error.code === 'input/syntax'
    if (!syntax || source.format || detectFormat(source.text, source.fileName).certain) throw error
    return parsePayload({ ...source, format: 'text' })
  }
}

/** Replaces every token that opens, or only those in `within`. One that is a whole value gets its type back. */
export async function decryptValues(
  payload: ParsedPayload,
  opener: Opener,
  work: Work,
  within?: readonly Leaf[],
): Promise<Decrypted> {
  const holders = placesOfTokens(payload, within)
  const openings = (
    await opener.open(
      holders.flatMap(({ tokens }) => tokens),
      work,
    )
  ).values()
  const edits: Edit[] = []
  const failures: ErrorData[] = []
  let decrypted = 0
  let lines: LineIndex | undefined
  const fail = (error: ErrorData, leaf: Leaf, token: FoundToken): void => {
    lines ??= new LineIndex(payload.text)
    failures.push({ ...error, place: lines.placeOf(Math.min(leaf.end, leaf.start + token.start)) })
  }

  for (const { leaf, tokens } of holders) {
    const opened: (FoundToken & Scalar)[] = []
    for (const token of tokens) {
      const { value, error } = openings.next().value as Opening
      if (value) opened.push({ ...token, ...value })
      else fail(error, leaf, token)
    }
    const [first] = opened
    if (!first) continue
    const whole = first.end - first.start === leaf.text.length
    try {
      const text = leaf.write(whole ? first : { type: 'string', text: splice(leaf.text, opened) })
      edits.push({ start: leaf.start, end: leaf.end, text })
      decrypted += opened.length
    } catch (error) {
      for (const token of opened) fail(toErrorData(error), leaf, token)
    }
  }
  return { ...rewrite(payload, edits), decrypted, failures }
}

interface Holder {
  leaf: Leaf
  tokens: FoundToken[]
}

function placesOfTokens(payload: ParsedPayload, within?: readonly Leaf[]): Holder[] {
  const holders: Holder[] = []
  const unstructured = payload.format === 'text'
  const write = unstructured ? writeVerbatim : writeOutsideValues
  let covered = 0
  // Tokens outside any value, as in comments and keys, each get a leaf of their own.
  const coverUpTo = (end: number): void => {
    for (const token of within ? [] : findTokens(payload.text.slice(covered, end))) {
      const range = { start: covered + token.start, end: covered + token.end }
      const leaf: Leaf = { kind: 'leaf', key: 0, type: 'string', text: token.token, ...range, write }
      holders.push({ leaf, tokens: [{ ...token, start: 0, end: token.token.length }] })
    }
  }
  for (const leaf of inSourceOrder(within ?? (unstructured ? [] : allLeaves(payload)))) {
    if (leaf.start < covered || leaf.type !== 'string') continue
    coverUpTo(leaf.start)
    covered = leaf.end
    const tokens = findTokens(leaf.text)
    if (tokens.length > 0) holders.push({ leaf, tokens })
  }
  coverUpTo(payload.text.length)
  return holders
}

function writeOutsideValues(value: Scalar): string {
  if (/^[\p{L}\d_ .@+-]*$/u.test(value.text) && !value.text.includes('--')) return writeVerbatim(value)
  throw new SealbenchError(
    'token/unwritable',
    'This token is outside any value, where its text could break the syntax.',
    {
      hint: 'Choose the plain text format to decrypt it anyway.',
    },
  )
}
