import { compile, JSONPathError, JSONPathNode, type JSONPathQuery, type JSONValue, jsonpath } from 'json-p3'
import { SealbenchError } from '../../shared/errors'
import { withTimeLimit } from '../work'
import { type Branch, type PayloadNode } from './model'

const { FilterSelector, IndexSelector, NameSelector, WildcardSelector } = jsonpath.selectors

const MAX_LENGTH = 4096
const FILTER_TIME_LIMIT_MS = 3000

/** Finds the nodes that a path selects under each of the roots. */
export type JsonPath = (roots: readonly PayloadNode[]) => PayloadNode[]

/**
 * RFC 9535 paths. The library parses them and judges filters; the walk is done here, because a plain
 * JavaScript value cannot hold a key twice. Each step visits a node once, so no path is exponential.
 */
export function compileJsonPath(path: string): JsonPath {
  const { segments } = parse(path)
  const steps = segments.map((segment) => ({ descend: segment.toString().startsWith('..'), segment }))
  const walk: JsonPath = (roots) =>
    roots.flatMap((root) => {
      const plain = plainValues()
      let nodes = new Set([root])
      for (const { descend, segment } of steps) {
        const parents = descend ? withDescendants(nodes) : nodes
        nodes = new Set()
        for (const parent of parents) {
          if (parent.kind === 'leaf') continue
          for (const selector of segment.selectors) {
            for (const child of childrenFor(selector, parent, root, plain)) nodes.add(child)
          }
        }
      }
      return [...nodes]
    })

  const filters = segments.some(({ selectors }) =>
    selectors.some((selector) => selector instanceof FilterSelector),
  )
  const late = (): SealbenchError =>
    new SealbenchError('usage/selector', `The filter in ${path} takes too long.`, { hint: 'Simplify it.' })
  return filters
    ? (roots) => withTimeLimit(FILTER_TIME_LIMIT_MS, late, () => guarded(path, () => walk(roots)))
    : walk
}

function parse(path: string): JSONPathQuery {
  if (path.length > MAX_LENGTH) {
    throw new SealbenchError('usage/selector', `A JSONPath may have at most ${MAX_LENGTH} characters.`)
  }
  return guarded(path, () => compile(path))
}

function guarded<Result>(path: string, run: () => Result): Result {
  try {
    return run()
  } catch (error) {
    if (!(error instanceof JSONPathError || error instanceof RangeError)) throw error
    throw new SealbenchError('usage/selector', `${path} is not a valid JSONPath: ${error.message}.`, {
      hint: "Write it like $.card.number, $.items[*].email, $..cvc or $['odd name'].",
    })
  }
}

function childrenFor(
  selector: jsonpath.JSONPathSelector,
  parent: Branch,
  root: PayloadNode,
  plain: (node: PayloadNode) => JSONValue,
): PayloadNode[] {
  const { children } = parent
  if (selector instanceof WildcardSelector) return children
  if (selector instanceof NameSelector) return children.filter((child) => child.key === selector.name)
  if (selector instanceof FilterSelector) {
    const { environment, expression } = selector
    return children.filter((child) =>
      expression.evaluate({ environment, currentValue: plain(child), rootValue: plain(root) }),
    )
  }
  if (parent.kind !== 'array') return []
  // A form numbers its own items, and may skip or repeat a number.
  if (selector instanceof IndexSelector && selector.index >= 0)
    return children.filter((child) => child.key === selector.index)
  const positions = [...children.keys()]
  return selector
    .resolve(new JSONPathNode(positions, [], positions))
    .flatMap(({ value }) => children[Number(value)] ?? [])
}

function withDescendants(nodes: ReadonlySet<PayloadNode>): Set<PayloadNode> {
  const found = new Set(nodes)
  for (const node of found) {
    if (node.kind === 'leaf') continue
    for (const child of node.children) if (child.kind !== 'leaf') found.add(child)
  }
  return found
}

/** Converts nodes to plain values for filters, each at most once. */
function plainValues(): (node: PayloadNode) => JSONValue {
  let known: Map<PayloadNode, JSONValue> | undefined
  return function plain(node): JSONValue {
    if (node.kind === 'leaf') {
      if (node.type === 'null') return null
      return node.type === 'number'
        ? Number(node.text)
        : node.type === 'boolean'
          ? node.text === 'true'
          : node.text
    }
    known ??= new Map()
    const value =
      known.get(node) ??
      (node.kind === 'array'
        ? node.children.map(plain)
        : Object.fromEntries(node.children.map((child) => [child.key, plain(child)])))
    known.set(node, value)
    return value
  }
}
