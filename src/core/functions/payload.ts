import type { PayloadField } from '../../shared/contract/functions'
import { SealbenchError } from '../../shared/errors'
import type { Stage } from '../../shared/functions'
import { MEGABYTE } from '../../shared/limits'
import { plural } from '../../shared/wording'
import { checkSize } from '../input/limits'
import { type Field, foldFields } from '../payload/fields'
import type { Branch, Leaf } from '../payload/model'
import { type ParsedPayload, parsePayload } from '../payload/parse'
import { selectedValues, sensitiveValues } from '../protect/choose'
import { encryptValues } from '../protect/encrypt'
import type { Sealer } from '../providers/provider'
import type { Work } from '../work'

/** A run holds its payload as given, as sent and as opened, all at once. */
const MAX_PAYLOAD_BYTES = 16 * MEGABYTE

export interface FunctionPayload extends ParsedPayload {
  root: Branch
}

/** Picks the values to encrypt before a run. */
export type Chooser = (payload: ParsedPayload) => Promise<Leaf[]>

export async function readPayload(text: string): Promise<FunctionPayload> {
  const payload = await parsePayload({ text, format: 'json' })
  const [root] = payload.documents
  if (root?.kind === 'object') return { ...payload, root }
  throw new SealbenchError('input/not-an-object', 'A Function’s payload must be a JSON object.', {
    hint: 'Put it inside one, as in {"items": …}.',
  })
}

export async function listFields(text: string): Promise<PayloadField[]> {
  checkSize(text, MAX_PAYLOAD_BYTES, 'The payload')
  const { classifyFields } = await import('../classify/payload')
  const fields = foldFields(await readPayload(text))
  const verdicts = classifyFields(fields)
  const depths = new Map<Field | undefined, number>()
  return fields.map((field) => {
    const depth = (depths.get(field.parent) ?? -1) + 1
    depths.set(field, depth)
    return { path: field.path, label: field.label, depth, class: verdicts.get(field)?.class }
  })
}

/** The sensitive fields, but for those that were ticked or unticked by path. */
export function byTicks(ticks: readonly [string, boolean][]): Chooser {
  const ticked = new Map(ticks)
  return async (payload) => {
    const sensitive = new Set(await sensitiveValues(payload))
    return foldFields(payload).flatMap(({ path, leaves }) =>
      leaves.filter((leaf) => ticked.get(path) ?? sensitive.has(leaf)),
    )
  }
}

/** What the selectors match, and perhaps the sensitive fields too. A selector that matches nothing is an error. */
export function bySelectors(selectors: readonly string[], sensitive = false): Chooser {
  return async (payload) => {
    const groups = sensitive ? [await sensitiveValues(payload)] : []
    for (const selector of selectors) groups.push(await selectedValues(payload, selector))
    return groups.flat()
  }
}

/** With nothing to encrypt, no key is asked for. */
export async function encryptFirst(
  text: string,
  choose: Chooser | undefined,
  loadSealer: () => Promise<Sealer>,
  work: Work,
): Promise<{ sent: FunctionPayload; stage: Stage }> {
  checkSize(text, MAX_PAYLOAD_BYTES, 'The payload')
  const payload = await readPayload(text)
  const leaves = (await choose?.(payload)) ?? []
  if (leaves.length === 0)
    return { sent: payload, stage: { id: 'encrypt', status: 'skipped', ms: null, detail: 'No field chosen' } }
  const started = performance.now()
  const result = await encryptValues(
    payload,
    new Map(leaves.map((leaf) => [leaf, {}])),
    await loadSealer(),
    work,
  )
  const ms = performance.now() - started
  return {
    sent: await readPayload(result.text),
    stage: {
      id: 'encrypt',
      status: 'done',
      ms,
      detail: `${plural(result.encrypted, 'value')}, on this machine`,
    },
  }
}

export function sizeOf(json: string): string {
  return plural(Buffer.byteLength(json), 'byte')
}
