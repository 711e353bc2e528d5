import { CORE_SCHEMA, EVENT_ID, getScalarValue, parseEvents, SCALAR_STYLE } from 'js-yaml'
import { MAX_DEPTH } from '../../../shared/limits'
import type { Source } from '../source'
import { NO_CHILDREN, type Node } from './tree'

/** The documents of YAML that is known to be well formed, and to have no aliases that explode. */
export function outlineYaml(source: Source): Node[] {
  const { text } = source
  const documents: Node[] = []
  const open: Node[] = []
  const anchors = new Map<string, Node>()
  let key: Node | undefined

  for (const event of parseEvents(text, { maxDepth: MAX_DEPTH + 2 })) {
    if (event.type === EVENT_ID.DOCUMENT) continue
    if (event.type === EVENT_ID.POP) {
      const closed = open.pop()
      if (closed?.children.some((child) => child.key === '<<')) closed.children = withMerged(closed.children)
      continue
    }
    const anchor = event.anchorStart < 0 ? undefined : text.slice(event.anchorStart, event.anchorEnd)
    const node: Node = {
      kind: 'scalar',
      key: '',
      text: '',
      type: 'null',
      children: NO_CHILDREN,
      start: 0,
      end: 0,
      source,
    }
    if (event.type === EVENT_ID.ALIAS) Object.assign(node, anchors.get(anchor ?? ''), { key: '' })
    else if (event.type === EVENT_ID.SCALAR) {
      node.text = getScalarValue(text, event)
      node.type = event.style === SCALAR_STYLE.PLAIN ? typeOfPlain(node.text) : 'string'
      node.start = Math.max(0, event.valueStart)
      node.end = Math.max(0, event.valueEnd)
    } else {
      node.kind = event.type === EVENT_ID.MAPPING ? 'object' : 'array'
      node.children = []
      node.start = node.end = event.start
    }
    if (anchor && event.type !== EVENT_ID.ALIAS) anchors.set(anchor, node)

    const parent = open.at(-1)
    if (parent?.kind === 'object' && !key) {
      key = node
      continue
    }
    if (key) [node.key, node.start, node.end] = [key.text, key.start, key.end]
    key = undefined
    ;(parent?.children ?? documents).push(node)
    if (node.kind !== 'scalar' && event.type !== EVENT_ID.ALIAS) open.push(node)
  }
  return documents
}

function typeOfPlain(text: string): Node['type'] {
  const { value } = CORE_SCHEMA.resolveImplicitScalarTag(text)
  if (value === null) return 'null'
  if (typeof value === 'boolean') return 'boolean'
  return typeof value === 'number' ? 'number' : 'string'
}

/** Puts what `<<` names first, so that the mapping's own members override it. */
function withMerged(members: readonly Node[]): Node[] {
  const merged = members
    .filter(({ key }) => key === '<<')
    .flatMap((member) => (member.kind === 'array' ? member.children : [member]))
    .flatMap(({ children }) => children)
  return [...merged, ...members.filter(({ key }) => key !== '<<')]
}
