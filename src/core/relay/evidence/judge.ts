import { classify } from '../../classify/classify'
import type { Marker } from '../../classify/facts'
import { isEvervaultToken } from '../../tokens/evervault/format'
import type { WireField } from './model'
import { addTo, type Outline } from './shapes'

const MARKERS: readonly Marker[] = ['writeOnly', 'readOnly', 'sensitive', 'personal']

const WORTH_ENCRYPTING: WireField['verdict'] = {
  class: 'secret',
  kind: 'token',
  reason: 'It arrives encrypted, so it is taken to be sensitive.',
}

/** Where a field stands, as the classifier wants to know it. */
export interface Context {
  name: string
  parents: readonly string[]
  siblings?: readonly string[]
  parentType?: string
}

export interface Provenance {
  /** The values really travelled, and are not a schema's examples. */
  recorded: boolean
  /** Keeps a value of each safe field, for showing traffic. */
  withValues?: boolean
}

export type Judgement = Pick<WireField, 'verdict' | 'sealed' | 'value'>

export function judge(shape: Outline, context: Context, { recorded, withValues }: Provenance): Judgement {
  const values = shape.values ?? []
  const plain = values.filter((value) => !isEvervaultToken(value))
  const { kind, reason, ...verdict } = classify({
    ...context,
    type: shape.type === 'unknown' ? undefined : shape.type,
    format: shape.format,
    description: shape.description,
    markers: MARKERS.filter((marker) => shape.markers?.includes(marker)),
    enumValues: shape.choices,
    [recorded ? 'values' : 'examples']: plain,
  })
  const sealed = recorded && plain.length === 0 && values.length > 0
  if (sealed && verdict.class === 'safe') return { verdict: WORTH_ENCRYPTING, sealed }
  return {
    verdict: { class: verdict.class, kind, reason },
    ...(sealed && { sealed }),
    ...(withValues && verdict.class === 'safe' && { value: plain[0] }),
  }
}

/** The context of each of an object's members. A name such as `card[number]` brings a parent of its own. */
export function contextsOf(
  names: readonly string[],
  parents: readonly string[],
  parentType?: string,
): Context[] {
  const groups = new Map<string, string[]>()
  return names.map((written) => {
    const steps = written.endsWith(']') ? written.split(/[[\]]+/).filter((step) => !/^\d*$/.test(step)) : []
    const name = steps.pop() ?? written
    const group = steps.join(' ')
    addTo(groups, group, name)
    const siblings = groups.get(group)
    return steps.length > 0
      ? { name, parents: [...parents, ...steps], siblings }
      : { name, parents, siblings, parentType }
  })
}
