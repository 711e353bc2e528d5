import type { DataClass, Verdict } from '../../shared/classes'
import type { FieldFacts } from './facts'
import vocabulary from './vocabulary.json'
import { wordsOf } from './words'

interface Kind {
  kind: string
  class: DataClass
  label: string
  terms: string[]
  /** Terms that count only under a parent of some context. */
  within?: Partial<Record<string, string[]>>
}

const KINDS = vocabulary.kinds as Kind[]

/** A term counts when it ends the name, so `email` does and `email_verified` does not. */
export function judgeName({ name, parents, type }: FieldFacts): Verdict | undefined {
  if (type === 'boolean') return undefined
  const words = wordsOf(name)
  const around = [...wordsOf(parents.at(-1) ?? ''), ...words.slice(0, -1)]
  const contexts = Object.entries(vocabulary.contexts).filter(([, terms]) =>
    terms.includes(around.at(-1) ?? ''),
  )
  for (let from = 0; from < words.length; from++) {
    const term = words.slice(from).join(' ')
    for (const { kind, class: dataClass, label, terms, within } of KINDS) {
      const context = contexts.find(([id]) => within?.[id]?.includes(term))?.[0]
      if (!context && !terms.includes(term)) continue
      return {
        class: dataClass,
        kind,
        confidence: 0.8,
        reason: `${label}: named “${term}”${context ? `, on a ${context}` : ''}.`,
      }
    }
  }
  return undefined
}
