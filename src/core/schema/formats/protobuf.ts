import protobuf, { type Field, type ReflectionObject } from 'protobufjs'
import { LineIndex } from '../../../shared/lines'
import type { Origin, SchemaField, SchemaModel } from '../model'
import type { Source } from '../source'
import { traitsOfType } from '../types'
import { type Definition, parseAroundFaults, splitDefinitions, withoutText } from './definitions'

const COMMENTS_AND_STRINGS = /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:[^"\\\r\n]|\\.)*"?|'(?:[^'\\\r\n]|\\.)*'?/g
const OPENING = /^(?:message|enum|service|extend) +[\w.]/gm
const HEADER = /\b(?:syntax|edition|package|import)\b[^;{}]{0,400};/g
const DECLARATION =
  /\b(?:message|extend|group)\s{1,80}([\w.]{1,400})[^{};]{0,80}\{|(?<=[\w>]\s{1,80})(?<!\boption\s{1,80})\b(\w{1,400})\s{0,80}=\s{0,80}\d|[{}]/g
/** The parser's time grows with the square of a message's size. Past this, only names are read. */
const MAX_PARSED_FIELDS = 3_000
const NAMES_ONLY = 'This definition was not understood, so only the names of its fields were read.'
const SCALAR = /^(?:double|float|bool|string|bytes|[su]?int(?:32|64)|s?fixed(?:32|64))$/

export function readProtobuf(source: Source): SchemaModel[] {
  const { text } = source
  const syntax = withoutText(text, COMMENTS_AND_STRINGS)
  // Each message is parsed alone, after a header that accepts the labels of its own syntax.
  const header =
    /\b(?:syntax|edition) {0,9}= {0,9}["'](?:proto3|20\d\d)["']/.test(text) ||
    !/\b(?:required|group)\s/.test(syntax)
      ? 'syntax="proto3";'
      : 'syntax="proto2";'
  const packageName = /\bpackage\s{1,80}([\w.]+)/.exec(syntax)?.[1] ?? ''
  return splitDefinitions(text, syntax, OPENING).flatMap((whole) => {
    const own = syntax.slice(whole.offset, whole.offset + whole.text.length)
    const start = Math.max(
      0,
      ...Array.from(
        own.slice(0, Math.max(0, own.indexOf('{'))).matchAll(HEADER),
        (found) => found.index + found[0].length,
      ).slice(-1),
    )
    const definition = { text: whole.text.slice(start), offset: whole.offset + start }
    if (/^\s*(?:service|option)\b[^;{]*\{/.test(own.slice(start))) return []
    const options = { keepCase: true, alternateCommentMode: true }
    const places = locate(own.slice(start), definition, source)
    const parse = (part: string): protobuf.IParserResult => protobuf.parse(`${header}\n${part}`, options)
    const parsed =
      places.size > MAX_PARSED_FIELDS
        ? undefined
        : parseAroundFaults(source, definition, parse, faultOffset, NAMES_ONLY)
    const originOf = (name: string): Origin => places.get(name)?.origin ?? source.origin(definition.offset)
    const models = (parsed?.root.nestedArray ?? []).flatMap((object) =>
      modelsOf(object, '', { source, packageName, originOf }),
    )
    return withMissedFields(models, places)
  })
}

interface Declaration {
  message: string
  /** Absent for the message itself. */
  field?: string
  origin: Origin
}

/** A field that the parser passed over still has a name to be judged by. */
function withMissedFields(models: SchemaModel[], places: Map<string, Declaration>): SchemaModel[] {
  const byName = new Map(models.map((model) => [model.name, model]))
  const read = new Set(models.flatMap(({ fields }) => fields.map(({ origin }) => origin)))
  for (const { message, field, origin } of places.values()) {
    if (!field || !message || read.has(origin) || message.includes('google.protobuf.')) continue
    let model = byName.get(message)
    if (!model) {
      model = {
        name: message,
        kind: 'model',
        format: 'protobuf',
        origin: places.get(message)?.origin ?? origin,
        fields: [],
      }
      byName.set(message, model)
      models.push(model)
    }
    model.fields.push({ name: field, type: 'unknown', origin, children: [] })
  }
  return models
}

function faultOffset(error: unknown, text: string): number | undefined {
  const { message } = error as Error
  const line = /line (\d+)\)$/.exec(message)?.[1]
  if (/'null'/.test(message)) return text.length
  if (line) return new LineIndex(text).offsetOf({ line: Number(line) - 1, column: 1 })
  // Faults of meaning come without a line, but name the number or the field.
  const [, id, name] = /^(?:duplicate )?id (\d+)|name '(\w+)'/.exec(message) ?? []
  return id || name
    ? Array.from(text.matchAll(new RegExp(id ? `= *${id}\\b` : `\\b${name} *=`, 'g'))).at(-1)?.index
    : undefined
}

/** The parser keeps no positions, so names are found again by the braces around them. */
function locate(syntax: string, { offset }: Definition, source: Source): Map<string, Declaration> {
  const places = new Map<string, Declaration>()
  const scopes: string[] = []
  for (const { 0: found, 1: message, 2: field, index } of syntax.matchAll(DECLARATION)) {
    const scope = scopes.at(-1) ?? ''
    const name = message ?? field
    if (name) {
      const start = offset + index + (message ? found.indexOf(name, 5) : 0)
      places.set(scope + name, {
        message: scope.slice(0, -1),
        field,
        origin: source.origin(start, start + name.length),
      })
    }
    if (found === '}') scopes.pop()
    else if (!field) scopes.push(message ? `${scope}${message}.`.slice(-4000) : scope)
  }
  return places
}

interface Context {
  source: Source
  packageName: string
  originOf(name: string): Origin
}

function modelsOf(object: ReflectionObject, scope: string, context: Context): SchemaModel[] {
  const name = scope + object.name
  if (object instanceof protobuf.Enum)
    context.source.reading.enums.set(`protobuf ${name}`, Object.keys(object.values))
  if (object instanceof protobuf.Field && object.extend && !object.extend.includes('google.protobuf.')) {
    const field = fieldOf(object, `${scope}${object.extend}.`, context)
    return [{ name: object.extend, kind: 'model', format: 'protobuf', origin: field.origin, fields: [field] }]
  }
  if (!(object instanceof protobuf.Type)) return []
  const fields = object.fieldsArray.map((field) => fieldOf(field, `${name}.`, context))
  return [
    {
      name,
      kind: 'model',
      format: 'protobuf',
      description: object.comment ?? undefined,
      origin: context.originOf(name),
      fields,
    },
    ...object.nestedArray.flatMap((nested) => modelsOf(nested, `${name}.`, context)),
  ]
}

function fieldOf(member: Field, scope: string, context: Context): SchemaField {
  const { type } = member
  const wellKnown = /^\.?google\.(?:protobuf|type)\.(\w+)$/.exec(type)?.[1]
  const options = Object.entries(member.options ?? {}).flatMap(([name, value]) =>
    value === false ? [] : name,
  )
  const sensitive = options.some((name) => /debug_redact|sensitive|\bpii\b/i.test(name))
  const field: SchemaField = {
    name: member.name,
    ...(SCALAR.test(type) || wellKnown ? traitsOfType(wellKnown ?? type) : { type: 'unknown' }),
    declaredType: type,
    nullable:
      options.includes('proto3_optional') ||
      member.partOf !== null ||
      (!SCALAR.test(type) && !member.repeated),
    description: member.comment ?? undefined,
    origin: context.originOf(scope + member.name),
    children: [],
    ...((member.repeated || member.map) && { array: true }),
    ...(sensitive && { markers: ['sensitive'] }),
  }
  if (!SCALAR.test(type) && !wellKnown)
    context.source.reading.scopedNames.set(field, candidates(type, scope, context.packageName))
  return field
}

/** What a type's name may mean, from the innermost message outwards. Packages are left off. */
function candidates(type: string, scope: string, packageName: string): string[] {
  const bare = type.replace(/^\./, '').replace(`${packageName}.`, (found) => (packageName ? '' : found))
  const outer = scope.split('.').slice(0, -1)
  const scoped = outer.map((_, index) => [...outer.slice(0, outer.length - index), bare].join('.'))
  return [...scoped, bare, bare.replace(/^(?:[a-z]\w*\.)+/, '')]
}
