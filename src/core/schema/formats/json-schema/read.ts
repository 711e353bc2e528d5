import { get, type Node, originOf, textAt } from '../../document/tree'
import type { SchemaModel } from '../../model'
import { isBareMap } from './detect'
import { definitionsIn, ModelBuilder } from './models'
import { References } from './references'

export async function readJsonSchema(root: Node): Promise<SchemaModel[]> {
  const references = await References.load(root)
  const builder = new ModelBuilder(references, 'json-schema')
  if (isBareMap(root)) {
    const fields = root.children.map((schema) => builder.field(schema.key, [schema], schema))
    return [
      { name: '', kind: 'model', format: 'json-schema', origin: originOf(root), fields },
      ...builder.finish(),
    ]
  }
  const definitions = definitionsIn(root)
  // pydantic exports a recursive model as a root that only points at its definition.
  const target = get(root, 'properties')
    ? undefined
    : references.follow(get(root, 'allOf')?.children.length === 1 ? get(root, 'allOf')?.children[0] : root)
  if (!target || !definitions.includes(target)) builder.define(textAt(root, 'title')?.trim() ?? '', root)
  for (const definition of definitions) builder.define(definition.key, definition)
  return builder.finish()
}
