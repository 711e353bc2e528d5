import { type ErrorData, SealbenchError, toErrorData } from '../../shared/errors'
import { LineIndex } from '../../shared/lines'
import type { Scalar } from '../../shared/payload'
import { plural } from '../../shared/wording'
import { detectFormat } from '../input/detect'
import { checkMemoryToOpen } from '../input/memory'
import type { Edit, Leaf } from '../payload/model'
import { type ParsedPayload, parsePayload, type Source } from '../payload/parse'
import { splice } from '../payload/splice'
import { binaryPlaintext } from '../providers/plaintext'
import type { Opener, Opening } from '../providers/provider'
import type { FoundToken } from '../tokens/kind'
import type { Work } from '../work'
import { type Rewrite, rewrite } from './rewrite'
import { placesOfTokens, splitsAToken } from './token-places'

export interface Decrypted extends Rewrite {
  decrypted: number
  /** The tokens that stay as they were, each with its place. */
  failures: ErrorData[]
}

/** Tokens also turn up in logs and notes, which only look like one of the looser formats. */
export async function parseForTokens(source: Source): Promise<ParsedPayload> {
  const isGuess = (): boolean => !source.format && !detectFormat(source.text, source.fileName).certain
  try {
    const payload = await parsePayload(source)
    if (!splitsAToken(payload) || !isGuess()) return payload
  } catch (error) {
    if (!(error instanceof SealbenchError && error.code === 'input/syntax') || !isGuess()) throw error
  }
  return parsePayload({ ...source, format: 'text' })
}

/** Replaces every token that opens, or only those in `within`. One that is a whole value gets its type back. */
export async function decryptValues(
  payload: ParsedPayload,
  opener: Opener,
  work: Work,
  within?: readonly Leaf[],
): Promise<Decrypted> {
  const holders = placesOfTokens(payload, within)
  const found = holders.flatMap(({ tokens }) => tokens)
  checkMemoryToOpen(found.length, payload.text)
  const openings = (await opener.open(found, work)).values()
  const edits: Edit[] = []
  const failures: ErrorData[] = []
  let decrypted = 0
  let unauthenticated = 0
  let lines: LineIndex | undefined
  const fail = (error: ErrorData, leaf: Leaf, token: FoundToken): void => {
    lines ??= new LineIndex(payload.text)
    failures.push({ ...error, place: lines.placeOf(Math.min(leaf.end, leaf.start + token.start)) })
  }

  for (const { leaf, tokens } of holders) {
    const opened: (FoundToken & Scalar)[] = []
    for (const token of tokens) {
      const opening = openings.next().value as Opening
      if (opening.error) fail(opening.error, leaf, token)
      else if (opening.binary) fail(toErrorData(binaryPlaintext()), leaf, token)
      else {
        opened.push({ ...token, ...opening.value })
        if (opening.unauthenticated) unauthenticated++
      }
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
  const result = rewrite(payload, edits)
  if (unauthenticated > 0) {
    const records = plural(unauthenticated, 'AES-CBC record')
    result.notices.push({
      message: `Unauthenticated: without an HMAC, nothing shows whether ${records} had been altered.`,
    })
  }
  return { ...result, decrypted, failures }
}
