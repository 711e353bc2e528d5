import type { Verdict } from '../../shared/classes'
import { type Field, parentNames } from '../payload/fields'
import { classify } from './classify'
import { isGraver, isPresent, judgePairs, typeOf } from './pairs'

/** A verdict for each field that holds values. */
export function classifyFields(fields: readonly Field[]): Map<Field, Verdict> {
  const namesOf = (group: readonly Field[]): string[] => group.map((field) => field.name)
  const roots = fields.filter((field) => !field.parent)
  const siblingsUnder = new Map<Field | undefined, string[]>([[undefined, namesOf(roots)]])
  const verdicts = new Map<Field, Verdict>()
  for (const field of fields) {
    if (field.children.length > 0) siblingsUnder.set(field, namesOf(field.children))
    if (field.leaves.length === 0) continue
    const present = field.leaves.filter(isPresent)
    const parents = parentNames(field)
    // The text of an XML element with attributes goes by the element's name.
    const name = field.name === '#text' ? (parents.pop() ?? '') : field.name
    const values = present.map((leaf) => leaf.text)
    const siblings = siblingsUnder.get(field.parent)
    const own = classify({ name, parents, siblings, type: typeOf(present), values })
    const paired = judgePairs(field, field.parent?.children ?? roots, parents)
    verdicts.set(field, paired && isGraver(paired, own) ? paired : own)
  }
  return verdicts
}
