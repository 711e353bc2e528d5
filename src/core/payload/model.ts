import type { ErrorCode } from '../../shared/errors'
import { MAX_DEPTH } from '../../shared/limits'
import type { TextRange } from '../../shared/lines'
import type { Scalar, ScalarType } from '../../shared/payload'
import { plural } from '../../shared/wording'

/** Spells a value in a format's own syntax, to stand in a leaf's range. Throws where the format cannot hold it. */
export type Writer = (value: Scalar) => string

/** A member's name, or an item's position. */
export type Key = string | number

/** One value. Its range covers all that is replaced with it, quotes included. */
export interface Leaf extends TextRange {
  kind: 'leaf'
  key: Key
  type: ScalarType | 'null'
  /** The value with its escapes undone; a number as it was written. */
  text: string
  write: Writer
  /** The form field, column, header or variable name, exactly as the input has it. */
  wireName?: string
  /** Needed to deliver or read the message, so only encrypted when asked for by name. */
  structural?: boolean
}

/** Children are in source order, and an object may hold a key more than once. */
export interface Branch {
  kind: 'object' | 'array'
  key: Key
  children: PayloadNode[]
}

export type PayloadNode = Leaf | Branch

export type SectionKind = 'query' | 'header' | 'auth'

/** The values of an HTTP message that are outside its body. */
export interface Section {
  kind: SectionKind
  leaves: Leaf[]
}

export interface Edit extends TextRange {
  text: string
}

export interface Remark {
  message: string
  offset?: number
}

export interface HttpMessage {
  /** Empty for a response, as is `url`. */
  method: string
  url: string
  status?: number
  headers: [name: string, value: string][]
  body: string
}

export interface Payload {
  /** What `$` stands for: the one value of JSON, or each line, row or document of formats that hold several. */
  documents: PayloadNode[]
  sections: Section[]
  remarks: Remark[]
  /** Set for raw HTTP and curl. */
  message?: HttpMessage
  /** A Content-Length header that is right for the body, and so is kept right when the body changes. */
  contentLength?: Leaf
}

export type Parser = (text: string) => Payload | Promise<Payload>

/** A fault at an offset of the text in hand. Outer formats move it; `parsePayload` gives it a line and column. */
export class SyntaxFault extends Error {
  offset: number
  readonly hint?: string
  readonly code: ErrorCode

  constructor(message: string, offset: number, details: { hint?: string; code?: ErrorCode } = {}) {
    super(message)
    this.offset = offset
    this.hint = details.hint
    this.code = details.code ?? 'input/syntax'
  }
}

export function tooDeep(offset: number): SyntaxFault {
  return new SyntaxFault(`The input is nested more than ${MAX_DEPTH} levels deep.`, offset, {
    code: 'input/too-deep',
  })
}

export function tooManyValues(limit: number, offset: number): SyntaxFault {
  return new SyntaxFault(`The body has more than ${plural(limit, 'value')}.`, offset, {
    code: 'input/too-large',
  })
}

export function unclosedQuote(offset: number): SyntaxFault {
  return new SyntaxFault('this quote is never closed.', offset)
}

export function branch(kind: Branch['kind'], key: Key, children: PayloadNode[] = []): Branch {
  return { kind, key, children }
}

/** A leaf of a format whose values are all text and whose names are flat. */
export function namedLeaf(name: string, text: string, start: number, end: number, write: Writer): Leaf {
  return { kind: 'leaf', key: name, type: 'string', text, start, end, write, wireName: name }
}

export function payloadOf(documents: PayloadNode[], remarks: Remark[] = []): Payload {
  return { documents, sections: [], remarks }
}

/** Every leaf at or under the nodes, once each. */
export function leavesOf(nodes: Iterable<PayloadNode>): Leaf[] {
  const leaves: Leaf[] = []
  const seen = new Set<PayloadNode>()
  const visit = (node: PayloadNode): void => {
    if (node.kind === 'leaf') leaves.push(node)
    else if (seen.size < seen.add(node).size) node.children.forEach(visit)
  }
  for (const node of nodes) visit(node)
  // Leaves in source order cannot repeat, and a set of them all is costly.
  const ordered = leaves.every((leaf, index) => index === 0 || leaf.start > (leaves[index - 1]?.start ?? 0))
  return ordered ? leaves : [...new Set(leaves)]
}

export function allLeaves(payload: Payload): Leaf[] {
  return leavesOf([...payload.sections.flatMap((section) => section.leaves), ...payload.documents])
}
