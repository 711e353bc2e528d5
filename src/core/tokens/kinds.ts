import type { TokenDescription } from '../../shared/tokens'
import { inSourceOrder } from '../payload/splice'
import { evervaultKind } from './evervault/kind'
import type { FoundToken, TokenKind } from './kind'

const TOKEN_KINDS: TokenKind[] = [evervaultKind]

export function findTokens(text: string): FoundToken[] {
  return inSourceOrder(TOKEN_KINDS.flatMap((kind) => kind.find(text)))
}

export function describeToken({ kind, token }: FoundToken): TokenDescription | undefined {
  return TOKEN_KINDS.find(({ id }) => id === kind)?.describe(token)
}

/** The token at an offset of a payload's source, whose format or shell may have escaped it. */
export function tokenAt(source: string, offset: number): FoundToken | undefined {
  const unescape = (text: string): string => text.replace(/[\\`](?=[/$])|\^/g, '')
  const tokens = findTokens(unescape(source))
  const at = unescape(source.slice(0, offset)).length
  return (
    tokens.find(({ start, end }) => start <= at && at <= end) ?? (tokens.length === 1 ? tokens[0] : undefined)
  )
}
