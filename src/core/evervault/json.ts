import type { Scalar } from '../../shared/payload'
import { parseJson } from '../payload/formats/json'
import type { PayloadNode } from '../payload/model'

const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/

/** A number that JSON cannot spell, such as YAML's `0x1F`, travels as a string. */
export function scalarJson({ type, text }: Scalar): string {
  if (type === 'boolean' && /^(true|false)$/i.test(text)) return text.toLowerCase()
  return type === 'number' && JSON_NUMBER.test(text) ? text : JSON.stringify(text)
}

/** Strict JSON with every number's digits kept, on one line or indented. */
export function printNode(node: PayloadNode, indent = '', margin = ''): string {
  if (node.kind === 'leaf') return node.type === 'string' ? JSON.stringify(node.text) : node.text
  const [open, close] = node.kind === 'array' ? '[]' : '{}'
  if (node.children.length === 0) return `${open}${close}`
  const newline = indent && '\n'
  const members = node.children.map((child) => {
    const name = node.kind === 'object' ? `${JSON.stringify(child.key)}:${indent && ' '}` : ''
    return newline + margin + indent + name + printNode(child, indent, margin + indent)
  })
  return `${open}${members.join(',')}${newline}${margin}${close}`
}

/** Undefined where the text is not JSON. */
export function readNode(text: string): PayloadNode | undefined {
  try {
    return parseJson(text).documents[0]
  } catch {
    return undefined
  }
}

export function member(node: PayloadNode | undefined, name: string): PayloadNode | undefined {
  return node?.kind === 'object' ? node.children.findLast(({ key }) => key === name) : undefined
}
