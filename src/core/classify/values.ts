import type { Verdict } from '../../shared/classes'
import { type Detector, DETECTORS, isCardNumber } from './detectors'
import { kindNamed, sensitive } from './verdicts'
import { wordingOf } from './words'

export const SAMPLE_SIZE = 1000
const MAX_SCANNED_LENGTH = 20_000
/** Every detector needs one of these, and most values have none. */
const WORTH_A_LOOK = /[\d@:_=]|-----|eyJ|^B[ae]|(?:sk|glpat|xox.)-|AIza|A[KS]IA|SG\./
const SHORTEST = 6
const BARE_DIGITS = /^\d{13,19}$/
const SERIAL_WORDS = new Set(
  'id sid uid order invoice tracking serial sku ean gtin upc isbn barcode imei iccid transaction timestamp time at amount total sequence version nonce trace batch part'.split(
    ' ',
  ),
)

/** Spread evenly, so that the end of a long file counts as much as its start. */
export function sampleOf<T>(items: readonly T[]): readonly T[] {
  if (items.length <= SAMPLE_SIZE) return items
  const step = (items.length - 1) / (SAMPLE_SIZE - 1)
  return Array.from({ length: SAMPLE_SIZE }, (_, index) => items[Math.round(index * step)] as T)
}

function finds({ pattern, confirm }: Detector, value: string): boolean {
  pattern.lastIndex = 0
  for (let found = pattern.exec(value); found; found = pattern.exec(value)) {
    if (!confirm || confirm(found[0])) return true
  }
  return false
}

function namesASerial(name: string): boolean {
  const words = wordingOf(name).words.filter((word) => word !== 'number' && word !== 'code')
  return SERIAL_WORDS.has(words.at(-1) ?? '')
}

/** One long number in ten passes the check digit by chance, so a column of them must mostly pass. */
function withoutChanceCards(values: readonly string[], name: string): readonly string[] {
  const numbers = new Set(values.filter((value) => BARE_DIGITS.test(value)))
  if (numbers.size === 0) return values
  const cards = [...numbers].filter(isCardNumber).length
  const convincing = cards * 2 >= numbers.size && (cards >= 3 || !namesASerial(name))
  return convincing ? values : values.filter((value) => !numbers.has(value))
}

/** One sensitive value among many is enough. */
export function judgeValues(all: readonly string[], name: string): Verdict | undefined {
  const candidates = sampleOf(all).flatMap((value) => {
    const text = value.slice(0, MAX_SCANNED_LENGTH).trim()
    return text.length >= SHORTEST && WORTH_A_LOOK.test(text) ? [text] : []
  })
  if (candidates.length === 0) return undefined
  const values = withoutChanceCards(candidates, name)
  for (const detector of DETECTORS) {
    const { kind, weak, evidence } = detector
    if (!values.some((value) => finds(detector, value))) continue
    if (weak && (namesASerial(name) || !mostlyConfirmed(detector, values))) continue
    return sensitive(kindNamed(kind), weak ? 0.75 : 0.95, `a value ${evidence}`)
  }
  return undefined
}

function mostlyConfirmed(detector: Detector, values: readonly string[]): boolean {
  const alike = values.filter((value) => finds({ ...detector, confirm: undefined }, value))
  return alike.filter((value) => finds(detector, value)).length * 2 > alike.length
}

const OBJECT_ID = /^[a-z]{2,6}_(?=\w*\d)(?=\w*[A-Z])[A-Za-z\d]{20,32}$/

/** Such as Stripe's `cus_` and 24 letters and digits. */
export function areObjectIds(values: readonly string[] = []): boolean {
  return values.length > 0 && values.every((value) => OBJECT_ID.test(value))
}
