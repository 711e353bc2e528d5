import type { KindId, TokenFacts } from '../../../shared/tokens'
import type { Explanation, TextKind } from '../kind'
import { matchAt } from '../parts'

interface Shape {
  id: KindId
  start: string
  pattern: string
  facts(parts: string[]): TokenFacts
  explain(parts: string[]): Explanation
}

/** A kind that one pattern reads, and whose groups are its parts. */
export function kindOfShape(shape: Shape): TextKind {
  const pattern = new RegExp(shape.pattern, 'y')
  const partsOf = (token: string): string[] => matchAt(pattern, token, 0)?.slice(1) ?? []
  return {
    id: shape.id,
    start: shape.start,
    read(text, start) {
      const token = matchAt(pattern, text, start)?.[0]
      if (!token) return undefined
      return {
        kind: shape.id,
        token,
        start,
        end: start + token.length,
        ...(token.startsWith('{') && { record: true }),
      }
    },
    facts: (token) => shape.facts(partsOf(token)),
    explain: (token) => shape.explain(partsOf(token)),
  }
}
