import cardValidator from 'card-validator'
import type { Verdict } from '../../shared/classes'

const DETECTORS: (Omit<Verdict, 'confidence'> & { test(value: string): boolean })[] = [
  {
    class: 'pci',
    kind: 'card-number',
    reason: 'Card number: a value has an issuer’s prefix and length, and a valid check digit.',
    test: (value) => /^[2-6][\d -]{12,22}$/.test(value) && cardValidator.number(value).isValid,
  },
  {
    class: 'secret',
    kind: 'credential',
    reason: 'Key or token: a value has the shape of one.',
    test: (value) =>
      /^([sr]k_(live|test)_|whsec_|ghp_|xox[bp]-|eyJ[\w-]+\.[\w-]+\.)|PRIVATE KEY-----|^\w+:\/\/[^/:@]+:[^/@]+@/.test(
        value,
      ),
  },
  {
    class: 'pii',
    kind: 'email',
    reason: 'Email address: a value is one.',
    test: (value) => /^[\w.+-]{1,64}@[\w-]+(\.[\w-]+)+$/.test(value),
  },
]

/** One sensitive value among many is enough. */
export function judgeValues(values: readonly string[]): Verdict | undefined {
  const found = DETECTORS.find((detector) => values.some((value) => detector.test(value)))
  return found && { class: found.class, kind: found.kind, reason: found.reason, confidence: 0.9 }
}
