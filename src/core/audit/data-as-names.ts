import { classify } from '../classify/classify'
import type { SchemaField } from '../schema/model'

/** Spares ordinary names the validators. */
const MAY_BE_A_VALUE = /@|\d{3}|^.{32}/

/**
 * A payload keyed by email, or a CSV file with no header, has data where its names should be. Names go into
 * reports, so each such name is replaced with its kind, and becomes a value of its field.
 */
export function hideDataInNames(fields: SchemaField[]): void {
  let hidden = 0
  for (const field of fields) {
    const { name } = field
    const verdict = MAY_BE_A_VALUE.test(name)
      ? classify({ name: '', parents: [], values: [name] })
      : undefined
    if (verdict && verdict.class !== 'safe') {
      field.name = `(${verdict.kind} ${++hidden})`
      field.values = [name, ...(field.values ?? [])]
    }
    hideDataInNames(field.children)
  }
}
