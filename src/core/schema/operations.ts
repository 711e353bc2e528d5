import { UNWATCHED, type Work } from '../work'
import { schemaDocuments } from './detect'
import type { Operations } from './operation'
import { type SchemaText, sourceOf } from './read'

/** The operations of an OpenAPI file, a HAR file or a Postman collection. Undefined for any other text. */
export async function readOperations(
  input: Omit<SchemaText, 'format'>,
  work: Work = UNWATCHED,
): Promise<Operations | undefined> {
  const source = sourceOf(input, work)
  const [document] = await schemaDocuments(source)
  const id = document?.format.id
  if (!document?.format.operations || (id !== 'openapi' && id !== 'har' && id !== 'postman')) return undefined
  return {
    format: id,
    operations: await document.format.operations(document.root),
    warnings: source.reading.warnings,
  }
}
