import type { Verdict } from '../../shared/classes'
import type { FieldFacts } from './facts'
import { judgeName } from './names'
import { judgeValues } from './values'

export type { FieldFacts, Marker } from './facts'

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
