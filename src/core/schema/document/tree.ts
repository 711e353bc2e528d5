import type { Origin } from '../model'
import type { Source } from '../source'

/** A value of a JSON or YAML file. The range is that of its key, or where it starts if it has none. */
export interface Node {
  kind: 'object' | 'array' | 'scalar'
  key: string
  /** For a scalar. A number stays as it was written. */
  text: string
  type: 'string' | 'number' | 'boolean' | 'null'
  children: Node[]
  start: number
  end: number
  source: Source
}

/** Shared by all scalars, and never added to. */
export const NO_CHILDREN: Node[] = []

const SEARCHED_IN_TURN = 24
const indexes = new WeakMap<Node[], Map<string, Node>>()

/** A member of an object. Of two with one key the last counts. */
export function get(node: Node | undefined, key: string): Node | undefined {
  if (node?.kind !== 'object') return undefined
  const { children } = node
  if (children.length <= SEARCHED_IN_TURN) {
    for (let at = children.length - 1; at >= 0; at--) if (children[at]?.key === key) return children[at]
    return undefined
  }
  let index = indexes.get(children)
  if (!index) indexes.set(children, (index = new Map(children.map((child) => [child.key, child]))))
  return index.get(key)
}

export function textOf(node: Node | undefined): string | undefined {
  return node?.kind === 'scalar' && node.type !== 'null' ? node.text : undefined
}

export function textAt(node: Node | undefined, key: string): string | undefined {
  return textOf(get(node, key))
}

/** The members or items of a member. */
export function childrenAt(node: Node | undefined, key: string): Node[] {
  return get(node, key)?.children ?? NO_CHILDREN
}

/** A scalar's text, or those of the scalars in a list. */
export function textsOf(node: Node | undefined, limit = Infinity): string[] {
  const texts: string[] = []
  for (const item of node?.kind === 'array' ? node.children.slice(0, limit) : [node]) {
    const text = textOf(item)
    if (text !== undefined) texts.push(text)
  }
  return texts
}

export function originOf({ source, start, end }: Node): Origin {
  return source.origin(start, end)
}
