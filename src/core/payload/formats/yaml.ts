import {
  CORE_SCHEMA,
  EVENT_ID,
  type Event,
  getScalarValue,
  parseEvents,
  SCALAR_STYLE,
  YAMLException,
} from 'js-yaml'
import { MAX_DEPTH } from '../../../shared/limits'
import {
  type Branch,
  branch,
  type Key,
  type Payload,
  type PayloadNode,
  payloadOf,
  type Remark,
  SyntaxFault,
  tooDeep,
} from '../model'
import { noteDuplicate } from './duplicates'
import { yamlLeaf } from './yaml-scalar'

/** Aliases may add this many nodes, plus ten for each one written out. */
const ALIAS_ALLOWANCE = 100_000

interface Anchored {
  node: PayloadNode
  /** Nodes and levels, with aliases expanded. */
  size: number
  height: number
}

interface Frame extends Anchored {
  node: Branch
  flow: boolean
  anchor?: string
  keys: Set<string>
  /** In a mapping: the key that waits for its value. */
  pendingKey?: string
}

export function parseYaml(text: string): Payload {
  const events = readEvents(text)
  const remarks: Remark[] = []
  const stream = frameOf(branch('array', 0), false)
  const open: Frame[] = []
  const anchors = new Map<string, Anchored>()
  let aliasBudget = ALIAS_ALLOWANCE + events.length * 10
  let previousEnd = 0

  for (const event of events) {
    if (event.type === EVENT_ID.DOCUMENT) continue
    if (event.type === EVENT_ID.POP) {
      const closed = open.pop()
      if (closed?.anchor) anchors.set(closed.anchor, closed)
      if (closed) attach(open.at(-1) ?? stream, closed)
      continue
    }
    const parent = open.at(-1) ?? stream
    const isKey = parent.node.kind === 'object' && parent.pendingKey === undefined
    const key: Key = parent.pendingKey ?? parent.node.children.length
    const anchor = event.anchorStart < 0 ? undefined : text.slice(event.anchorStart, event.anchorEnd)
    previousEnd = Math.max(previousEnd, event.anchorEnd)

    if (event.type === EVENT_ID.ALIAS) {
      const target = anchors.get(anchor ?? '')
      if (!target) throw new SyntaxFault('this alias has no finished anchor before it.', event.anchorStart)
      if ((aliasBudget -= target.size) < 0) throw aliasesTooLarge(event.anchorStart)
      if (open.length + target.height > MAX_DEPTH) throw tooDeep(event.anchorStart)
      // The copy shares its range with the anchor, so choosing it encrypts the value where it is written.
      if (isKey) parent.pendingKey = target.node.kind === 'leaf' ? target.node.text : '?'
      else attach(parent, { ...target, node: { ...target.node, key } })
    } else if (event.type === EVENT_ID.SCALAR) {
      const value = getScalarValue(text, event)
      const resolved =
        event.style === SCALAR_STYLE.PLAIN ? CORE_SCHEMA.resolveImplicitScalarTag(value).value : value
      const node = yamlLeaf(text, event, { key, value, resolved, flow: parent.flow, previousEnd })
      if (anchor) anchors.set(anchor, { node, size: 1, height: 0 })
      if (isKey) {
        if (value !== '<<') noteDuplicate(parent.keys, value, node.start, remarks)
        parent.pendingKey = value
      } else attach(parent, { node, size: 1, height: 0 })
      previousEnd = Math.max(previousEnd, node.end)
    } else {
      if (isKey)
        throw new SyntaxFault('a list or mapping is used as a key.', event.start, { hint: TEMPLATE_HINT })
      if (open.length === MAX_DEPTH) throw tooDeep(event.start)
      const node = branch(event.type === EVENT_ID.MAPPING ? 'object' : 'array', key)
      open.push({ ...frameOf(node, parent.flow || /[[{]/.test(text.charAt(event.start))), anchor })
    }
  }
  return payloadOf(stream.node.children, remarks)
}

const TEMPLATE_HINT = 'If this is a template such as {{ name }}, put it in quotes.'

function frameOf(node: Branch, flow: boolean): Frame {
  return { node, flow, size: 1, height: 1, keys: new Set() }
}

function attach(parent: Frame, { node, size, height }: Anchored): void {
  const merged = parent.pendingKey === '<<' && node.kind !== 'leaf'
  const sources = merged && node.kind === 'array' ? node.children : [node]
  for (const source of sources) {
    for (const child of merged && source.kind === 'object' ? source.children : [source]) {
      parent.node.children.push(child)
    }
  }
  parent.size += size
  parent.height = Math.max(parent.height, height + 1)
  parent.pendingKey = undefined
}

function aliasesTooLarge(offset: number): SyntaxFault {
  return new SyntaxFault('The aliases expand to far more than the input holds.', offset, {
    code: 'input/too-large',
  })
}

function readEvents(text: string): Event[] {
  try {
    return parseEvents(text, { maxDepth: MAX_DEPTH + 2 })
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error
    const offset = error.mark?.position ?? 0
    if (error.reason.includes('maxDepth')) throw tooDeep(offset)
    // Reasons quote the input after a colon or in quotes.
    throw new SyntaxFault(`${error.reason.replace(/(: | ").*/s, '')}.`, offset)
  }
}
