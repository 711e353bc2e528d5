import type { TextRange } from '../../shared/lines'
import type { TokenDescription } from '../../shared/tokens'

/** A token in some text. `token` is its plain spelling, with any escaping in the range undone. */
export interface FoundToken extends TextRange {
  kind: string
  token: string
}

export interface TokenKind {
  id: string
  /** Every well-formed token of this kind in the text, in order. */
  find(text: string): FoundToken[]
  describe(token: string): TokenDescription
}
