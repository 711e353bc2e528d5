import { type Node, parseTree } from 'jsonc-parser'
import { nodeAt } from '../../../../shared/json-edits'
import type { TextRange } from '../../../../shared/lines'
import type { Direction } from '../../../../shared/relay'
import type { CheckReport } from '../../../../shared/relay-check'
import type { Mark, MarkSource } from '../../../ui/editor/marks'

const rangeOf = ({ offset, length }: Node): TextRange => ({ start: offset, end: offset + length })

/** Where each route is in a text, however broken. */
export function treeOf(text: string): { root?: Node; routes: TextRange[] } {
  try {
    const root = parseTree(text)
    return { root, routes: nodeAt(root, ['routes'])?.children?.map(rangeOf) ?? [] }
  } catch {
    // Nested past the stack.
    return { routes: [] }
  }
}

/** Dims the keys, gives each selector the colour of its class, and tints the selected route. */
export function relayMarks(root: Node | undefined, selected?: TextRange, report?: CheckReport): MarkSource {
  return (visible) => {
    const marks: Mark[] = selected ? [{ ...selected, tone: 'accent', look: 'line' }] : []
    const visit = (node: Node, path: (string | number)[]): void => {
      if (node.offset > visible.end || node.offset + node.length < visible.start || path.length > 8) return
      if (path[6] === 'selector') {
        const flow = report?.routes[Number(path[1])]?.[path[2] as Direction]
        const tone = flow?.selections?.[Number(path[5])]?.class
        if (tone) marks.push({ ...rangeOf(node), tone, look: 'text' })
      }
      node.children?.forEach((child, index) => {
        if (child.type !== 'property') return visit(child, [...path, index])
        const [key, value] = child.children ?? []
        if (key) marks.push({ ...rangeOf(key), tone: 'neutral', look: 'text' })
        if (value) visit(value, [...path, String(key?.value)])
      })
    }
    if (root) visit(root, [])
    return marks
  }
}
