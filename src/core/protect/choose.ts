import { SealbenchError } from '../../shared/errors'
import { ROLE_PATTERN, ROLE_RULE } from '../../shared/tokens'
import { ellipsis } from '../../shared/wording'
import { foldFields } from '../payload/fields'
import { allLeaves, type Leaf } from '../payload/model'
import type { ParsedPayload } from '../payload/parse'
import type { OneWay } from './one-way'

/** What to do with one value. */
export interface Protection {
  role?: string
  /** In place of encryption. */
  oneWay?: OneWay
}

export type Chosen = Map<Leaf, Protection>

export function checkRole(role: string | undefined): void {
  if (role !== undefined && !ROLE_PATTERN.test(role)) throw new SealbenchError('usage/role', ROLE_RULE)
}

export function everyValue(payload: ParsedPayload): Leaf[] {
  return allLeaves(payload).filter((leaf) => !leaf.structural)
}

export async function sensitiveValues(payload: ParsedPayload): Promise<Leaf[]> {
  const { classifyFields } = await import('../classify/payload')
  const verdicts = [...classifyFields(foldFields(payload))]
  return verdicts
    .flatMap(([field, verdict]) => (verdict.class === 'safe' ? [] : field.leaves))
    .filter((leaf) => !leaf.structural)
}

/** A selector that matches nothing is an error: the field that was meant would stay in clear. */
export async function selectedValues(payload: ParsedPayload, selector: string): Promise<Leaf[]> {
  const { select } = await import('../payload/select')
  const leaves = select(payload, selector)
  if (leaves.length > 0) return leaves
  const lastName = /[\p{L}\d_]+(?=[^\p{L}\d_]*$)/u.exec(selector.slice(-200))?.[0].toLowerCase() ?? selector
  const similar = foldFields(payload).filter((field) => field.name.toLowerCase().includes(lastName))
  const paths = similar.slice(0, 3).map((field) => ellipsis(field.path, 120))
  throw new SealbenchError('usage/no-match', `${selector} matches nothing in the input.`, {
    hint: paths.length > 0 ? `Did you mean ${paths.join(' or ')}?` : undefined,
  })
}

/** Text with no structure can be searched for tokens, but it has no fields to choose from. */
export function requireFields(payload: ParsedPayload, formatWasChosen: boolean): void {
  if (payload.format !== 'text' || formatWasChosen) return
  throw new SealbenchError(
    'input/unknown-format',
    'The input is not JSON, NDJSON, a form, CSV, YAML, XML, .env, HTTP or curl.',
    {
      hint: 'Choose its format to see where it breaks, or plain text to encrypt it as one value.',
      place: { line: 1, column: 1 },
    },
  )
}
