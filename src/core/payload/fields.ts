import type { Leaf, Payload, PayloadNode, SectionKind } from './model'
import { childPath } from './paths'

/** All the values at one path, with array items and repeated keys folded together. */
export interface Field {
  /** A selector for exactly these values, such as `$.items[*].email` or `header:Cookie`. */
  path: string
  /** The last member name. */
  name: string
  /** The name with a `[*]` for each array that follows it. */
  label: string
  section?: SectionKind
  parent?: Field
  children: Field[]
  leaves: Leaf[]
}

const SECTION_LABELS: Record<SectionKind, string> = {
  auth: 'Authentication',
  query: 'Query',
  header: 'Headers',
}

/** The fields of a payload, each parent before its children, in source order. */
export function foldFields(payload: Payload): Field[] {
  const top = newField('', '', '')
  const known = new Map<Field, Map<string, Field>>()
  const fieldIn = (parent: Field, id: string, make: () => Field): Field => {
    let children = known.get(parent)
    if (!children) known.set(parent, (children = new Map()))
    let field = children.get(id)
    if (!field) {
      children.set(id, (field = make()))
      parent.children.push(field)
      if (parent !== top) field.parent = parent
    }
    return field
  }

  for (const { kind, leaves } of payload.sections) {
    const group = fieldIn(top, kind, () => ({
      ...newField(`${kind}:`, '', SECTION_LABELS[kind]),
      section: kind,
    }))
    for (const leaf of leaves) {
      const name = leaf.wireName ?? ''
      const id = kind === 'header' ? name.toLowerCase() : name
      fieldIn(group, id, () => ({ ...newField(`${kind}:${name}`, name, name), section: kind })).leaves.push(
        leaf,
      )
    }
  }

  const visit = (node: PayloadNode, parent: Field, name: string | undefined, arrays: number): void => {
    if (node.kind === 'array') {
      for (const item of node.children) visit(item, parent, name, arrays + 1)
      return
    }
    const field = fieldIn(
      parent,
      name === undefined ? `$${arrays}` : arrays > 0 ? `${arrays}:${name}` : `:${name}`,
      () => {
        const items = '[*]'.repeat(arrays)
        if (name === undefined) return newField(`$${items}`, '', arrays > 0 ? `$${items}` : 'Body')
        return newField(childPath(parent.path, name) + items, name, name + items)
      },
    )
    if (node.kind === 'leaf') field.leaves.push(node)
    else for (const child of node.children) visit(child, field, String(child.key), 0)
  }
  for (const document of payload.documents) visit(document, top, undefined, 0)

  return flatten(withoutLoneRoot(top.children))
}

function newField(path: string, name: string, label: string): Field {
  return { path, name, label, children: [], leaves: [] }
}

/** A row for `$` says nothing, unless headers stand beside it or it is a value itself. */
function withoutLoneRoot(roots: Field[]): Field[] {
  const [root] = roots
  if (roots.length > 1 || root?.path !== '$') return roots
  if (root.leaves.length > 0) return [Object.assign(root, { label: '$' })]
  for (const child of root.children) child.parent = undefined
  return root.children
}

/** Lists fields depth first, less the objects that hold no value at all. */
function flatten(roots: readonly Field[]): Field[] {
  const fields: Field[] = []
  const add = (field: Field): boolean => {
    fields.push(field)
    field.children = field.children.filter(add)
    const empty = field.children.length === 0 && field.leaves.length === 0
    if (empty) fields.pop()
    return !empty
  }
  roots.forEach(add)
  return fields
}

/** The names above a field, outermost first. */
export function parentNames(field: Field): string[] {
  const names: string[] = []
  for (let parent = field.parent; parent; parent = parent.parent) if (parent.name) names.unshift(parent.name)
  return names
}
