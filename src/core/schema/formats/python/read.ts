import type { SchemaModel } from '../../model'
import type { Source } from '../../source'
import { type Expression, wordOf } from './expressions'
import { classOf, lineageOf } from './lineage'
import { type BuiltModel, type Member, ModelBuilder } from './models'
import type { Module } from './module'
import { Project } from './project'
import { assignmentsIn, assignmentTrap, orderingsIn, orderTrap, type Use } from './traps'

const WORTH_PARSING = /^[ \t]{0,80}class |\bTable\(|\border_by\b|\.\w{1,80} = /m
const BRACKETED_MARKER = /\b(?:Encrypt|Decrypt|Hash)\(/

const newBuilder = (): ModelBuilder => new ModelBuilder()

/** Python is parsed and never run. */
export async function readPython(source: Source): Promise<SchemaModel[]> {
  if (!WORTH_PARSING.test(source.text)) return []
  const project = Project.of(source.reading)
  const builder = source.reading.shared(newBuilder)
  const module = project.moduleOf(source)
  const tables = module.functions
    .flatMap(({ assignments, results }) => [...assignments.map(({ value }) => value), ...results])
    .filter((call) => call.kind === 'call' && wordOf(call) === 'Table')
  await project.bind([...module.classes, ...tables])
  if (BRACKETED_MARKER.test(source.text)) builder.release = await project.pinnedRelease(source)

  const models = [
    ...module.classes.flatMap((definition) => builder.modelOf(definition)?.model ?? []),
    ...tables.flatMap((call) => builder.tableOf(call) ?? []),
  ]
  const memberUsed = async ({ model, field, expression }: Use): Promise<[BuiltModel?, Member?]> => {
    const name: Expression = { ...expression, kind: 'name', text: model, parts: [], keywords: new Map() }
    await project.bind([name])
    const definition = classOf(name)
    const built = definition && builder.modelOf(definition)
    return [built, built?.members.get(field)]
  }
  for (const use of orderingsIn(module)) {
    const [built, member] = await memberUsed(use)
    if (built && member?.guard) builder.report(built, member.field, orderTrap(use.expression), source)
  }
  for (const use of assignmentsIn(module)) {
    const [built, member] = await memberUsed(use)
    if (built && member?.marked) builder.report(built, member.field, assignmentTrap(use.expression), source)
  }
  warnOfGaps(module, builder)
  return [...new Set([...models, ...builder.link(source.reading)])]
}

function warnOfGaps({ source, faults, classes }: Module, builder: ModelBuilder): void {
  const lines = new Map(faults.map((offset) => [source.origin(offset).line, offset]))
  for (const offset of lines.values())
    source.warn('This is not valid Python, so a field near here may have been missed.', offset)
  for (const definition of classes) {
    const missing = lineageOf(definition).roots.find(
      ({ target, module }) =>
        target?.kind === 'external' && target.name.startsWith('.') && module.source.file === source.file,
    )
    if (missing && builder.modelOf(definition))
      source.warn(
        `${missing.text} was not found, so any fields that come from it are missing.`,
        missing.start,
      )
  }
}
