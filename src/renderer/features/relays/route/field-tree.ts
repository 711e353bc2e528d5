import type { PickableField } from '../../../../shared/contract/relay'
import type { SelectionType } from '../../../../shared/relay'

const GROUPS: Record<SelectionType, string> = { json: 'JSON body', form: 'Form', header: 'Headers' }
/** A member of a JSONPath, with the `[*]` that follow it. */
const STEP = /(?:\.[^.[]+|\['(?:[^'\\]|\\.)*'\]|\[\*\])(?:\[\*\])*/g

export interface FieldRow {
  id: string
  label: string
  depth: number
  field?: PickableField
}

interface Branch {
  field?: PickableField
  children: Map<string, Branch>
}

/** Nests a flat list of fields by their selectors, depth first. */
export function fieldTree(fields: readonly PickableField[]): FieldRow[] {
  const root: Branch = { children: new Map() }
  for (const field of fields) {
    const { type, selector } = field.selection
    const steps = (type === 'json' ? selector.match(STEP) : null) ?? [selector]
    let branch = root
    for (const step of [GROUPS[type], ...steps]) {
      const child = branch.children.get(step) ?? { children: new Map() }
      branch.children.set(step, child)
      branch = child
    }
    branch.field = field
  }
  const rowsOf = ({ children }: Branch, parent: string, depth: number): FieldRow[] =>
    [...children].flatMap(([step, child]) => {
      const id = `${parent}/${step}`
      return [
        { id, label: step.replace(/^\./, ''), depth, field: child.field },
        ...rowsOf(child, id, depth + 1),
      ]
    })
  return rowsOf(root, '', 0)
}
