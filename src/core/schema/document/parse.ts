import { SealbenchError } from '../../../shared/errors'
import { SyntaxFault } from '../../payload/model'
import { parsePayload } from '../../payload/parse'
import type { Source } from '../source'
import { outlineJson } from './json'
import type { Node } from './tree'

/** Reads JSON or YAML. Faults are found and worded by the payload parsers. */
export async function parseDocuments(source: Source, format: 'json' | 'yaml'): Promise<Node[]> {
  const { text } = source
  source.makeRoomToParse(format)
  if (format === 'yaml' || !isStrictJson(text)) await parsePayload({ text, format })
  if (format === 'yaml') return (await import('./yaml')).outlineYaml(source)
  try {
    const root = outlineJson(source)
    return root ? [root] : []
  } catch (error) {
    if (!(error instanceof SyntaxFault)) throw error
    const { line, column } = source.origin(error.offset)
    throw new SealbenchError(error.code, error.message, { place: { line, column } })
  }
}

function isStrictJson(text: string): boolean {
  try {
    JSON.parse(text)
    return true
  } catch {
    return false
  }
}
