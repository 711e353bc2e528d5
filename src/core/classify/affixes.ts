import { ABOUT, CLINICAL, CONTEXTS, FLAG_WORDS, KNOWN_WORDS } from './lexicon'
import { memoised } from './memo'
import { wordingOf } from './words'

const FEWEST_MARKED = 3
const FEWEST_GLUED = 6
const GLUED_SHARE = 0.6
const LONGEST_GLUED = 8

const affixesOf = memoised((name): string[] =>
  [/^[a-z]{1,5}_/i, /_[a-z]{1,5}$/i].flatMap((pattern) => pattern.exec(name) ?? []),
)

function tally(items: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>()
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1)
  return counts
}

/** `adh` in `nom_adh`. */
function markedAffix(names: readonly string[]): RegExp | undefined {
  if (names.length < FEWEST_MARKED) return undefined
  for (const [affix, count] of tally(names.flatMap(affixesOf))) {
    if (count * 2 <= names.length) continue
    const word = affix.replace('_', '').toLowerCase()
    const meaningless =
      !KNOWN_WORDS.has(word) ||
      (word.length <= 2 && !CONTEXTS.has(word) && !ABOUT.has(word) && !FLAG_WORDS.has(word))
    if (meaningless && wordingOf(word).words.length === 1) {
      return new RegExp(affix.endsWith('_') ? `^${affix}` : `${affix}$`)
    }
  }
  return undefined
}

/** `pt` in `ptdob` and `ptssn`: an opening that most names share, and that starts no word we know. */
function gluedPrefix(names: readonly string[]): RegExp | undefined {
  if (names.length < FEWEST_GLUED) return undefined
  // CDISC's prefixes say what kind of record it is.
  if (names.some((name) => CLINICAL.studyVariable.test(name.toLowerCase()))) return undefined
  const strange = names.filter((name) => !KNOWN_WORDS.has(wordingOf(name).words[0] ?? ''))
  const least = names.length * GLUED_SHARE
  if (strange.length < least) return undefined
  for (let length = LONGEST_GLUED; length >= 2; length--) {
    for (const [opening, count] of tally(strange.map((name) => name.slice(0, length)))) {
      if (count >= least && /^(?:[a-z]+|[A-Z]+)$/.test(opening) && opening.length === length)
        return KNOWN_WORDS.has(opening.toLowerCase()) ? undefined : new RegExp(`^${opening}`)
    }
  }
  return undefined
}

/** A prefix or suffix that most fields of an object carry and that means nothing. */
export const affixOf = (names: readonly string[]): RegExp | undefined =>
  markedAffix(names) ?? gluedPrefix(names)
