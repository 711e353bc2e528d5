import { type Node, parseTree } from 'jsonc-parser'

/**
 * Changes to a JSON text that leave every other byte alone. jsonc-parser's own `modify` reformats the lines
 * that it touches, and cannot copy or move an item as it was written.
 */
export type JsonPath = readonly (string | number)[]

/** Of two members with one name the last counts, as in `JSON.parse`. */
export function nodeAt(root: Node | undefined, path: JsonPath): Node | undefined {
  let node = root
  for (const key of path) {
    if (typeof key === 'number') node = node?.type === 'array' ? node.children?.[key] : undefined
    else if (node?.type !== 'object') return undefined
    else node = node.children?.findLast((member) => member.children?.[0]?.value === key)?.children?.[1]
  }
  return node
}

/** Makes the objects and lists that lead to it, where they are missing. */
export function setValue(text: string, path: JsonPath, value: unknown): string {
  const root = parseTree(text)
  const found = nodeAt(root, path)
  const key = path.at(-1)
  if (found) {
    const holder = found.parent?.type === 'property' ? found.parent.parent : found.parent
    const inline = holder !== undefined && !isSpread(text, holder)
    return splice(text, found.offset, endOf(found), print(text, value, indentAt(text, found.offset), inline))
  }
  if (key === undefined) return text
  const parentPath = path.slice(0, -1)
  if (typeof key === 'number') return appendItems(text, parentPath, [value])
  const parent = nodeAt(root, parentPath)
  if (parent?.type !== 'object') return setValue(text, parentPath, { [key]: value })
  return append(text, parent, (indent, inline) => [
    `${JSON.stringify(key)}: ${print(text, value, indent, inline)}`,
  ])
}

export function appendItems(text: string, path: JsonPath, values: readonly unknown[]): string {
  if (values.length === 0) return text
  const list = nodeAt(parseTree(text), path)
  if (list?.type !== 'array') return setValue(text, path, values)
  const last = list.children?.at(-1)
  return append(text, list, (indent, inline) =>
    values.map((value) => print(text, value, indent, inline || (!!last && !isSpread(text, last)))),
  )
}

/** Removes a member, with any namesakes that it hid, or an item. */
export function remove(text: string, path: JsonPath): string {
  const found = nodeAt(parseTree(text), path)
  const entry = found?.parent?.type === 'property' ? found.parent : found
  const holder = entry?.parent
  if (!entry || !holder?.children) return text
  const index = holder.children.indexOf(entry)
  const [previous, next] = [holder.children[index - 1], holder.children[index + 1]]
  const [start, end] = next
    ? [entry.offset, next.offset]
    : previous
      ? [endOf(previous), endOf(entry)]
      : [holder.offset + 1, endOf(holder) - 1]
  const shorter = splice(text, start, end, '')
  return entry === found ? shorter : remove(shorter, path)
}

/** Puts a copy right after the item. */
export function duplicateItem(text: string, path: JsonPath): string {
  const item = nodeAt(parseTree(text), path)
  if (!item?.parent) return text
  return splice(text, endOf(item), endOf(item), separator(text, item.parent) + sourceOf(text, item))
}

export function moveItem(text: string, listPath: JsonPath, from: number, to: number): string {
  const items = nodeAt(parseTree(text), listPath)?.children ?? []
  if (!items[from] || !items[to]) return text
  const sources = items.map((item) => sourceOf(text, item))
  sources.splice(to, 0, ...sources.splice(from, 1))
  let copied = 0
  const parts = items.flatMap((item, index) => {
    const gap = text.slice(copied, item.offset)
    copied = endOf(item)
    return [gap, sources[index]]
  })
  return parts.join('') + text.slice(copied)
}

function append(text: string, holder: Node, entries: (indent: string, inline: boolean) => string[]): string {
  const last = holder.children?.at(-1)
  if (last) {
    const between = separator(text, holder)
    const added = entries(indentAt(text, last.offset), !isSpread(text, holder))
    return splice(text, endOf(last), endOf(last), added.map((entry) => between + entry).join(''))
  }
  const fill = (content: string): string => splice(text, holder.offset + 1, endOf(holder) - 1, content)
  const around = holder.parent?.type === 'property' ? holder.parent.parent : holder.parent
  if (around && !isSpread(text, around)) return fill(entries('', true).join(', '))
  const outer = indentAt(text, holder.offset)
  const inner = outer + indentUnit(text)
  const lines = entries(inner, false).map((entry) => lineEnd(text) + inner + entry)
  return fill(lines.join(',') + lineEnd(text) + outer)
}

/** What stands between two entries: the gap that the last two have, or else the one before the first. */
function separator(text: string, holder: Node): string {
  const [previous, last] = [holder.children?.at(-2), holder.children?.at(-1)]
  const gap = previous
    ? text.slice(endOf(previous), last?.offset)
    : `,${text.slice(holder.offset + 1, last?.offset) || ' '}`
  const holdsComment = gap.includes('/')
  return holdsComment ? `,${lineEnd(text)}${indentAt(text, last?.offset ?? 0)}` : gap
}

function print(text: string, value: unknown, indent: string, inline: boolean): string {
  if (inline) return JSON.stringify(value, null, 1).replace(/\n */g, ' ')
  return JSON.stringify(value, null, indentUnit(text)).replaceAll('\n', lineEnd(text) + indent)
}

const endOf = (node: Node): number => node.offset + node.length
const sourceOf = (text: string, node: Node): string => text.slice(node.offset, endOf(node))
const isSpread = (text: string, node: Node): boolean => sourceOf(text, node).includes('\n')
const lineEnd = (text: string): string => (text.includes('\r\n') ? '\r\n' : '\n')
const indentUnit = (text: string): string => /\n([ \t]+)/.exec(text)?.[1] ?? '  '

function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', offset) + 1, offset))?.[0] ?? ''
}

function splice(text: string, start: number, end: number, content: string): string {
  return text.slice(0, start) + content + text.slice(end)
}
