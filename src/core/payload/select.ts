import type { FormatId } from '../../shared/payload'
import { compileJsonPath } from './json-path'
import { allLeaves, branch, type Leaf, leavesOf } from './model'
import type { ParsedPayload } from './parse'
import { childPath } from './paths'

const ROW_FORMATS = new Set<FormatId>(['csv', 'ndjson'])

/**
 * The values that a selector names: a JSONPath into the body, `header:Name`, `query:name`, or the bare name of a
 * form field, column, variable or header. Selecting an object selects all that it holds.
 */
export function select(payload: ParsedPayload, selector: string): Leaf[] {
  if (/^\$($|[.[])/.test(selector)) return byPath(payload, selector)

  const inSections = payload.sections.flatMap(({ kind, leaves }) => {
    const name = selector.startsWith(`${kind}:`) ? selector.slice(kind.length + 1) : selector
    const sameName = (leaf: Leaf): boolean =>
      kind === 'header' ? leaf.wireName?.toLowerCase() === name.toLowerCase() : leaf.wireName === name
    return leaves.filter(sameName)
  })
  const leaves = allLeaves(payload)
  const named = leaves.filter((leaf) => leaf.wireName === selector)
  const inBody = named.length > 0 ? named : byPath(payload, selector.split('.').reduce(childPath, '$'))
  const found = [...new Set([...inSections, ...inBody])]
  // Spreadsheets and shells change the case of names.
  return found.length > 0
    ? found
    : leaves.filter((leaf) => leaf.wireName?.toLowerCase() === selector.toLowerCase())
}

function byPath({ documents, sections, format }: ParsedPayload, path: string): Leaf[] {
  const find = compileJsonPath(path)
  const found = find(documents)
  if (found.length > 0) return leavesOf(found)

  // People also write $[*].email for the rows of a table, and $.headers.Authorization for a request.
  const parts = sections.map(({ kind, leaves }) =>
    branch('object', kind === 'header' ? 'headers' : kind, leaves),
  )
  const bodies = documents.flatMap((document) =>
    document.kind === 'leaf' ? [] : { ...document, key: 'body' },
  )
  if (sections.length > 0) return leavesOf(find([branch('object', 0, [...parts, ...bodies])]))
  return ROW_FORMATS.has(format) ? leavesOf(find([branch('array', 0, documents)])) : []
}
