import type { Verdict } from '../../shared/classes'
import { type Field, parentNames } from '../payload/fields'
import { classify } from './classify'
import { sampleOf } from './values'

/** A verdict for each field that holds values. */
export function classifyFields(fields: readonly Field[]): Map<Field, Verdict> {
  const namesOf = (group: readonly Field[]): string[] => group.map((field) => field.name)
  const siblingsUnder = new Map<Field | undefined, string[]>([
    [undefined, namesOf(fields.filter((field) => !field.parent))],
  ])
  const verdicts = new Map<Field, Verdict>()
  for (const field of fields) {
    if (field.children.length > 0) siblingsUnder.set(field, namesOf(field.children))
    if (field.leaves.length === 0) continue
    const present = sampleOf(field.leaves.filter((leaf) => leaf.type !== 'null' && leaf.text !== ''))
    const type = present.every((leaf) => leaf.type === present[0]?.type) ? present[0]?.type : undefined
    const parents = parentNames(field)
    // The text of an XML element with attributes goes by the element's name.
    const name = field.name === '#text' ? (parents.pop() ?? '') : field.name
    const values = present.map((leaf) => leaf.text)
    verdicts.set(field, classify({ name, parents, siblings: siblingsUnder.get(field.parent), type, values }))
  }
  return verdicts
}
