import type { Verdict } from '../../shared/classes'
import { CLINICAL, KNOWN_WORDS } from './lexicon'
import { memoised } from './memo'
import type { Setting } from './setting'
import type { Shape } from './shapes'
import { kindNamed, quoted, sensitive } from './verdicts'
import { wordingOf } from './words'

/** These take their meaning from the word beside them: `onset_date`, but `created_date`. */
const CARRIERS = new Set(
  'date time datetime timestamp at on name value code is display text from amount flag'.split(' '),
)
/** How a value is coded says nothing of what it is: `value_as_number`, `cause_source_value`. */
const CODING = /\bsource (?=value|concept|code)| as (?:number|string|concept)$/

const CODE_SYSTEMS = new Set(['icd', 'cid', 'cie', 'cim', 'snomed', 'loinc'])

const isClerical = memoised((name): boolean => {
  const { words, headFirst, plural } = wordingOf(name)
  if (words.join(' ') === 'body site') return false
  // `id_visit` is a key, but `id_icd` names the diagnosis.
  if (words[0] === 'id') return !CODE_SYSTEMS.has(words[1] ?? '')
  if (words[0] === 'hide' || words[0] === 'show' || words.includes('absent')) return true
  if (words.includes('number') && headFirst && plural) return true
  const telling = words
    .join(' ')
    .replace(/concept id$/, 'code')
    .replace(/(?<=result|value|quantity) number$/, '')
    .replace(CODING, ' ')
    .split(' ')
    .filter((word) => word.length > 1 && !CARRIERS.has(word))
  const heads = [telling.at(-1), headFirst ? telling[0] : undefined]
  return heads.some(
    (word = '') => CLINICAL.clerical.has(word) || (/(?:id|seq)$/.test(word) && !KNOWN_WORDS.has(word)),
  )
})

/** In a record of one person's care, whatever is not bookkeeping is a clinical fact. */
export function judgeRecord(name: string, shape: Shape, { record }: Setting): Verdict | undefined {
  if (!record || shape === 'uuid' || name === '' || [name, ...record.below].some(isClerical)) return undefined
  return sensitive(kindNamed('clinical'), 0.65, `a fact in the clinical record ${quoted(record.name)}`)
}
