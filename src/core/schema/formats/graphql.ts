import { GraphQLError } from 'graphql/error/GraphQLError'
import type {
  DefinitionNode,
  FieldDefinitionNode,
  InputValueDefinitionNode,
  NameNode,
  TypeNode,
} from 'graphql/language/ast'
import { Kind } from 'graphql/language/kinds'
import { parse } from 'graphql/language/parser'
import type { Origin, SchemaField, SchemaModel } from '../model'
import type { Source } from '../source'
import { traitsOfType } from '../types'
import { parseAroundFaults, splitDefinitions, withoutText } from './definitions'

const COMMENTS_AND_STRINGS = /#.*|"""[^]*?(?:(?<!\\)"""|$)|"(?:[^"\\\r\n]|\\.)*"?/g
const OPENING = /^(?:extend +)?(?:type|input|interface|enum|union|scalar|schema|directive) +[\w@{]/gm
const ROOT_TYPE = /^(?:Root)?(?:Query|Mutation|Subscription)(?:Root)?$|^(?:query|mutation|subscription)_root$/
const MARKERS = new Map([
  ['deprecated', 'deprecated'],
  ['pii', 'personal'],
  ['sensitive', 'sensitive'],
])

export function readGraphql(source: Source): SchemaModel[] {
  const { text, reading } = source
  const models = new Map<string, SchemaModel>()
  const unions = new Map<string, string[]>()
  const typed: SchemaField[] = []

  const read = (node: DefinitionNode, offset: number): void => {
    const originOf = ({ loc }: NameNode): Origin =>
      source.origin(offset + (loc?.start ?? 0), offset + (loc?.end ?? 0))
    if ('values' in node)
      reading.enums.set(`graphql ${node.name.value}`, node.values?.map(({ name }) => name.value) ?? [])
    if ('types' in node) unions.set(node.name.value, node.types?.map(({ name }) => name.value) ?? [])
    if (!('fields' in node)) return
    const name = node.name.value
    const model = models.get(name) ?? {
      name,
      kind: 'model',
      format: 'graphql',
      origin: originOf(node.name),
      fields: [],
    }
    models.set(name, model)
    if ('description' in node) model.description = node.description?.value
    for (const member of node.fields ?? []) {
      const field = fieldOf(member, originOf(member.name))
      const parameters = ('arguments' in member ? (member.arguments ?? []) : []).map((argument) =>
        fieldOf(argument, originOf(argument.name)),
      )
      field.children = parameters
      model.fields.push(field)
      for (const part of [field, ...parameters]) {
        typed.push(part)
        // What an operation takes and returns is listed under its own name, as is what needs arguments to be had.
        if (ROOT_TYPE.test(name) || parameters.length > 0) reading.relations.add(part)
      }
    }
  }
  for (const definition of splitDefinitions(text, withoutText(text, COMMENTS_AND_STRINGS), OPENING)) {
    const document = parseAroundFaults(
      source,
      definition,
      (part) => parse(part),
      (error) => (error instanceof GraphQLError ? error.positions?.[0] : undefined),
    )
    for (const node of document?.definitions ?? []) read(node, definition.offset)
  }
  for (const field of typed) {
    const name = field.declaredType?.replace(/[[\]!]/g, '') ?? ''
    if (!/^(?:String|Int|Float|Boolean|ID)$/.test(name))
      reading.typeNames.set(field, unions.get(name) ?? [name])
  }
  return [...models.values()]
}

function fieldOf(member: FieldDefinitionNode | InputValueDefinitionNode, origin: Origin): SchemaField {
  const declaredType = spell(member.type)
  const directives = member.directives?.map(({ name }) => name.value.toLowerCase()) ?? []
  const markers = directives.flatMap((name) => MARKERS.get(name) ?? [])
  return {
    name: member.name.value,
    ...traitsOfType(declaredType.replace(/[[\]!]/g, '')),
    declaredType,
    nullable: member.type.kind !== Kind.NON_NULL_TYPE,
    description: member.description?.value,
    origin,
    children: [],
    ...(declaredType.startsWith('[') && { array: true }),
    ...(directives.includes('unique') && { unique: true }),
    ...(markers.length > 0 && { markers }),
  }
}

function spell(type: TypeNode): string {
  if (type.kind === Kind.NAMED_TYPE) return type.name.value
  return type.kind === Kind.LIST_TYPE ? `[${spell(type.type)}]` : `${spell(type.type)}!`
}
