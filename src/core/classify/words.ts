import {
  append,
  CLINICAL,
  SENSES,
  JOINING,
  KNOWN_WORDS,
  type Language,
  NEVER_LAST,
  SHORT_OPENINGS,
  SHORT_PIECES,
  FLAG_PREFIXES,
  SPELLINGS,
} from './lexicon'
import { memoised } from './memo'

/** A name as English words in the singular. */
export interface Wording {
  words: readonly string[]
  /** Its head word may come first, as in `tipo_telefone` and `number_of_emails`. */
  headFirst: boolean
  foreign: boolean
  plural: boolean
}

const MAX_NAME_LENGTH = 160
const MAX_PIECE_LENGTH = 28
/** A known word this long is trusted beside letters that mean nothing to us. */
const TELLING_LENGTH = 5
/** An acronym, which may end as `IDs` and `IPv4` do, or an ordinary word. */
const WORD = /[A-Z]{2,}(?:s(?![a-z])|v(?=\d))|[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g
/** Maps are often keyed by ids and hashes, whose letters spell words only by chance. */
const GENERATED = /^[\da-f]{8}-[\da-f-]{27}$|^[\da-f]{16,}$|(?:\d[A-Za-z]{1,6}){3}\d/
const MAX_WORDS = 10
const HEAD_FIRST: readonly Language[] = ['portuguese', 'spanish', 'french']

/** Splits `cardNumber`, `card_number` and `CARD-NUMBER` alike, into lower-case words without accents. */
function split(name: string): string[] {
  if (GENERATED.test(name)) return []
  // `last4` is a part of a number, and no surname.
  const text = name
    .slice(-MAX_NAME_LENGTH)
    .replace(/(last|first)[_ -]?[2-8]/gi, '$1_four_')
    .replace(/^ID(?=[a-z]{3})/, 'id_')
  const plain = /[^ -~]/.test(text) ? withoutAccents(text) : text
  return (plain.match(WORD) ?? []).map((word) => word.toLowerCase())
}

function withoutAccents(text: string): string {
  return text
    .normalize('NFD')
    .replace(/([aou])\u0308/gi, (_, vowel: string) => vowel + (vowel < 'a' ? 'E' : 'e'))
    .replace(/\p{M}/gu, '')
    .replaceAll('ß', 'ss')
}

function knownForm(word: string): string | undefined {
  if (KNOWN_WORDS.has(word)) return word
  if (word.length < 4 || !word.endsWith('s')) return undefined
  const stems = [word.replace(/ies$/, 'y'), word.slice(0, -1), word.replace(/(?<=[sxhrlnd])es$/, '')]
  return stems.find((stem) => KNOWN_WORDS.has(stem))
}

const BY_OPENING = new Map<string, string[]>()
for (const word of KNOWN_WORDS) {
  if (word.length > 2 || SHORT_PIECES.has(word)) append(BY_OPENING, word.slice(0, 2), word)
}

/** The fewest known words that spell all of `word`. A plural covers the linking s of German compounds. */
function piecesOf(word: string): string[] | undefined {
  const best: (string[] | undefined)[] = [[]]
  for (let start = 0; start <= word.length - 2; start++) {
    const before = best[start]
    if (!before) continue
    for (const candidate of BY_OPENING.get(word.slice(start, start + 2)) ?? []) {
      if (!word.startsWith(candidate, start) || (start > 0 && NEVER_LAST.has(candidate))) continue
      const end = start + candidate.length
      for (const last of word[end] === 's' && candidate.length > 2 ? [end, end + 1] : [end]) {
        if (before.length < (best[last]?.length ?? Infinity))
          best[last] = [...before, word.slice(start, last)]
      }
    }
  }
  return best[word.length]
}

const isTelling = (word: string): boolean => SENSES.has(word) || (word.length > 6 && !!knownForm(word))

/** Enough short pieces spell anything: `cusip` is no customer's IP. */
function isPlausible(pieces: readonly string[]): boolean {
  const [first = ''] = pieces
  const english = SPELLINGS.get(first)?.words.join(' ') ?? first
  return pieces.some((piece) => piece.length > 3) || SENSES.has(english) || SHORT_OPENINGS.has(first)
}

const unjoin = memoised((word): string[] => {
  if (knownForm(word)) return [word]
  if (CLINICAL.endings.test(word)) return ['disease']
  if (CLINICAL.studyVariable.test(word)) return ['clinical', 'finding']
  const pieces = piecesOf(word)
  if (pieces && isPlausible(pieces)) return pieces
  for (let start = 1; start <= word.length - TELLING_LENGTH; start++) {
    const ending = word.slice(start)
    const known = isTelling(ending) ? [ending] : start <= 4 ? piecesOf(ending) : undefined
    if (known?.every((piece) => piece.length > 3) && (known.length > 1 || isTelling(ending))) {
      return [word.slice(0, start), ...known]
    }
  }
  for (let end = Math.min(word.length - 1, MAX_PIECE_LENGTH); end >= TELLING_LENGTH; end--) {
    const [opening, rest] = [word.slice(0, end), word.slice(end)]
    // A single letter numbers a field, as in `streetb`; two or three are an ending, as in `addressed`.
    if (KNOWN_WORDS.has(opening) && !FLAG_PREFIXES.has(opening) && (rest.length > 3 || /^[abc]$/.test(rest)))
      return [opening, rest]
  }
  return [word]
})

/** Camel case cuts some words in two: `eMail`, `passWord`, `OAuth`. */
function rejoin(parts: readonly string[]): string[] {
  const words: string[] = []
  for (const part of parts) {
    const last = words.at(-1)
    if (last?.length === 1 && KNOWN_WORDS.has(last + part)) words[words.length - 1] = last + part
    else words.push(part)
  }
  return words
}

export const wordingOf = memoised((name): Wording => {
  const wording = { words: [] as string[], headFirst: false, foreign: false, plural: false }
  const parts: string[] = []
  for (const part of rejoin(split(name))) parts.push(...unjoin(part))
  // The ends of a name say the most: a flag's verb comes first, and the head word last.
  if (parts.length > MAX_WORDS) parts.splice(2, parts.length - MAX_WORDS)
  for (const [index, part] of parts.entries()) {
    if (JOINING.has(part) && index > 0 && index < parts.length - 1) {
      wording.headFirst ||= part !== 's'
      continue
    }
    const word = knownForm(part) ?? part
    const spelling = SPELLINGS.get(word)
    const language = spelling?.language ?? 'english'
    if (spelling) wording.words.push(...spelling.words)
    else wording.words.push(word)
    wording.plural = word !== part
    wording.foreign ||= language !== 'english'
    wording.headFirst ||= HEAD_FIRST.includes(language)
  }
  if (wording.headFirst && wording.foreign && wording.words[0] === 'data') wording.words[0] = 'date'
  return wording
})

/** Each word, and each run of two or three. */
export function runsOf(words: readonly string[]): string[] {
  const runs = [...words]
  for (let at = 1; at < words.length; at++) {
    const pair = `${words[at - 1]} ${words[at]}`
    runs.push(pair)
    if (at > 1) runs.push(`${words[at - 2]} ${pair}`)
  }
  return runs
}

export function mentions(runs: readonly string[], phrases: ReadonlySet<string>): boolean {
  return runs.some((run) => phrases.has(run))
}
