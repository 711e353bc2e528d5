import type { Verdict } from '../../shared/classes'
import { judgeName } from './names'
import { judgeValues } from './values'

/** What is known of a field, from a payload or a schema. */
export interface FieldFacts {
  name: string
  /** The names above it, outermost first. */
  parents: readonly string[]
  /** The names beside it, which may include its own. Fields of one object share one array. */
  siblings?: readonly string[]
  type?: string
  description?: string
  values?: readonly string[]
}

const NOTHING_FOUND: Verdict = {
  class: 'safe',
  kind: 'none',
  confidence: 0.6,
  reason: 'Nothing in its name, place or values suggests sensitive data.',
}

export function classify(facts: FieldFacts): Verdict {
  const byName = judgeName(facts)
  const byValue = judgeValues(facts.values ?? [])
  if (byName && byValue?.kind === byName.kind) {
    return { ...byName, confidence: 0.99, reason: `${byName.reason} Its value confirms it.` }
  }
  return (byValue?.class === 'pci' ? byValue : (byName ?? byValue)) ?? NOTHING_FOUND
}
