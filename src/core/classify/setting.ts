import type { FieldFacts } from './facts'
import { CLINICAL, type Context, CONTEXTS, hasContext, ONLY_ALONE, WRAPPERS } from './lexicon'
import { memoised } from './memo'
import { type Group, groupOf } from './siblings'
import { mentions, runsOf, wordingOf } from './words'

/** What the object that holds a field is. */
export interface Setting extends Pick<
  Group,
  'affix' | 'caption' | 'noMeansName' | 'headFirst' | 'tokensAreIds'
> {
  contexts: ReadonlySet<Context>
  /** The parent that says so, if one does. */
  holder?: string
  /** The contexts that only the siblings suggest. */
  inferred: ReadonlySet<Context>
  /** The parent that is a clinical record, and the parents below it. */
  record?: { name: string; below: readonly string[] }
}

const NEAREST_PARENTS = 8
const LOOKUP_FIELDS = 7
/** These colour a whole name, wherever they stand in it. */
const PERVASIVE: readonly Context[] = ['login', 'service']
const NAMED: readonly Context[] = ['thing', 'organization', 'lookup', 'person']
const LOOKUP_PREFIX = /^(?:d|ref|lu|lk|lkp|lookup|dict|cat|tipo|tipos|icd\d*|cid\d+)_/i

/** The contexts of the head of some words: `gift card` before `card`. */
export function contextsOf(words: readonly string[], headFirst = false): Context[] {
  const ordered = headFirst ? [...words].reverse() : words
  const head = ordered.at(-1) ?? ''
  const ofHead =
    CONTEXTS.get(ordered.slice(-2).join(' ')) ??
    (words.length > 1 && !headFirst && ONLY_ALONE.has(head) ? [] : CONTEXTS.get(head))
  // Tables in any language take prefixes, so the head of a foreign name may still be last.
  const found = ofHead ?? (headFirst ? CONTEXTS.get(words.at(-1) ?? '') : undefined) ?? []
  if (found.includes('thing') || hasContext(words, 'outcome')) return found
  return [
    ...found,
    ...words.flatMap((word) => CONTEXTS.get(word)?.filter((id) => PERVASIVE.includes(id)) ?? []),
  ]
}

interface Parent {
  /** Undefined for a mere wrapper, such as `data` or `attributes`. */
  contexts?: Context[]
  record: 'yes' | 'maybe' | 'no'
  catalogue: boolean
  ofBusiness: boolean
  hint: boolean
  headFirst: boolean
  payment: boolean
  network: boolean
}

/** `users` in `PUT /v1/users/{id}.json`. Any other name stays as it is. */
function resourceOf(name: string): string {
  if (!/^[A-Z]{3,7} \S*\//.test(name)) return name
  const segments = name.slice(-200).split('?')[0]?.split('/').slice(1) ?? []
  return segments.findLast((segment) => /^[a-z]{2}/i.test(segment))?.replace(/\.\w+$/, '') ?? ''
}

const readParent = memoised((name): Parent => {
  const { words, headFirst, foreign } = wordingOf(resourceOf(name))
  const runs = headFirst ? [...runsOf(words), ...runsOf([...words].reverse())] : runsOf(words)
  const telling = words.filter((word, at) => !WRAPPERS.has(word === 'api' ? (words[at + 1] ?? '') : word))
  const contexts = telling.length > 0 ? contextsOf(telling, headFirst) : undefined
  if (LOOKUP_PREFIX.test(name)) contexts?.push('lookup')
  const head = (headFirst ? telling[0] : telling.at(-1)) ?? ''
  const lookup =
    contexts?.includes('lookup') &&
    !words.includes('codeable') &&
    !CLINICAL.records.has(words.slice(-2).join(' '))
  const maybe = mentions(runs, CLINICAL.maybeRecords) ? 'maybe' : 'no'
  return {
    contexts: lookup ? contexts : contexts?.filter((id) => id !== 'lookup'),
    catalogue: CLINICAL.catalogues.has(head) && (telling.length === 1 || head === 'code'),
    ofBusiness: contextsOf(telling.slice(0, -1)).includes('organization'),
    headFirst: headFirst && foreign,
    record: lookup || CLINICAL.notRecords.has(head) ? 'no' : mentions(runs, CLINICAL.records) ? 'yes' : maybe,
    hint: mentions(runs, CLINICAL.hints),
    payment: hasContext(words, 'payment'),
    network: hasContext(runs, 'network'),
  }
})

const NONE: readonly string[] = []

function contextsAt(parents: readonly Parent[], nearest: number): Set<Context> {
  const contexts = new Set(parents[nearest]?.contexts)
  const above = parents.slice(0, Math.max(nearest, 0)).findLast((parent) => parent.contexts)?.contexts
  const isPlace = contexts.has('place') && !contexts.has('person')
  if (isPlace && (above?.includes('organization') || parents[nearest]?.ofBusiness))
    contexts.add('organization')
  if (above && !above.includes('card') && !above.includes('payment')) contexts.delete('expiry')
  if (!above) contexts.delete('rules')
  return contexts
}

function recordIn(
  names: readonly string[],
  parents: readonly Parent[],
  group: Group,
  medical: boolean,
): Setting['record'] {
  const named = parents.findIndex(({ record }) => record === 'yes' || (record === 'maybe' && medical))
  const at = named < 0 && group.mostlyClinical ? names.length - 1 : named
  return at < 0 ? undefined : { name: names[at] ?? '', below: names.slice(at + 1) }
}

/** Siblings speak only where the parent's name does not say otherwise. */
function isCredible(suggested: Context, named: ReadonlySet<Context>, group: Group): boolean {
  if (['address', 'login', 'checks', 'checkout'].includes(suggested)) return true
  if (suggested === 'account') return !named.has('service') && !named.has('thing')
  if (suggested === 'street') return !named.has('record') && !named.has('address')
  if (NAMED.some((id) => named.has(id))) return false
  if (suggested === 'card') return !named.has('document') && !group.suggests.includes('bank')
  return !named.has('record')
}

export function settingOf(facts: Pick<FieldFacts, 'parents' | 'siblings' | 'parentType'>): Setting {
  const names = facts.parents.slice(-NEAREST_PARENTS)
  const group = groupOf(facts.siblings ?? NONE)
  // `AddressType` is a table of kinds of address only if it is as small as one.
  const substantial = names.length > 1 || group.suggests.length > 0 || group.size > LOOKUP_FIELDS
  const parents = names.map((name) => readParent(substantial ? name.replace(/(?<=[a-z])Type$/, '') : name))
  const nearest = parents.findLastIndex((parent) => parent.contexts)
  const contexts = contextsAt(parents, nearest)
  if (facts.parentType)
    for (const context of readParent(facts.parentType).contexts ?? []) contexts.add(context)
  // A table of drugs with no patient and no date in it lists drugs, not prescriptions.
  if (names.length === 1 && parents[0]?.catalogue && group.unlinked) contexts.add('lookup')

  if (!contexts.has('person') && (group.network || parents[nearest]?.network)) contexts.add('thing')

  const inferred = new Set(
    group.suggests.filter((id) => !contexts.has(id) && isCredible(id, contexts, group)),
  )
  // A vendor with a surname is a person too, and so are its contact details.
  if (group.personal) contexts.delete('organization')
  for (const context of inferred) contexts.add(context)

  const lookup = contexts.has('lookup')
  const medical = group.medical || parents.some((parent) => parent.hint)
  const record = lookup ? undefined : recordIn(names, parents, group, medical)
  if (!lookup && (medical || record)) contexts.add('clinical')
  if (nearest < 0) contexts.add('root')
  if (!lookup && !contexts.has('thing')) contexts.add('unowned')
  if (!contexts.has('card') && !group.payment && !parents.some((parent) => parent.payment))
    contexts.add('unpaid')
  const { affix, caption, noMeansName, tokensAreIds } = group
  const headFirst = group.headFirst || (parents[nearest]?.headFirst ?? false)
  return {
    contexts,
    holder: names[nearest],
    inferred,
    record,
    affix,
    caption,
    noMeansName,
    headFirst,
    tokensAreIds,
  }
}

/** `nom_adh` and `cp_email` without the mark that their table puts on every column. */
export function withoutAffix(name: string, { affix, noMeansName }: Setting): string {
  if (noMeansName && /^no_/i.test(name)) return `nome${name.slice(2)}`
  return (affix && name.replace(affix, '')) || name
}
