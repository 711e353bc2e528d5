import type { SyntaxNode } from '@lezer/common'
import { childrenOf, type Expression, expressionOf, textIn, within } from './expressions'
import type { Module } from './module'

/** What a function does, as far as protection goes. */
export interface Routine {
  name: string
  start: number
  decorators: Expression[]
  parameters: { name: string; annotation: Expression }[]
  /** In source order. */
  assignments: { target: Expression; value: Expression }[]
  /** What it returns, and the other expressions that stand as statements. */
  results: Expression[]
}

export function routineOf(definition: SyntaxNode, decorators: Expression[], module: Module): Routine {
  const isScript = definition.name === 'Script'
  const id = isScript ? null : definition.getChild('VariableName')
  const routine: Routine = {
    name: id ? textIn(module, id) : '',
    start: id?.from ?? 0,
    decorators,
    parameters: [],
    assignments: [],
    results: [],
  }
  for (const type of definition.getChild('ParamList')?.getChildren('TypeDef') ?? []) {
    if (!type.prevSibling || !type.lastChild) continue
    routine.parameters.push({
      name: textIn(module, type.prevSibling),
      annotation: expressionOf(type.lastChild, module),
    })
  }
  definition.cursor().iterate(({ name, node }) => {
    if (name === 'ClassDefinition' || (name === 'FunctionDefinition' && isScript)) return false
    if (name !== 'AssignStatement' && name !== 'ReturnStatement' && name !== 'ExpressionStatement')
      return true
    const children = childrenOf(node).filter((child) => child.name !== 'Comment')
    const [first, last] = [children[0], children.at(-1)]
    if (!first || !last) return false
    const value = expressionOf(last, module)
    if (name === 'AssignStatement') routine.assignments.push({ target: expressionOf(first, module), value })
    else routine.results.push(value)
    return false
  })
  return routine
}

export function callsIn({ assignments, results }: Routine): Expression[] {
  return [...assignments.map(({ value }) => value), ...results]
    .flatMap(within)
    .filter(({ kind }) => kind === 'call')
}

const ENCRYPTS =
  /(?:^|[._])(?<!is_|has_|should_|needs_|can_|validate_|check_)a?encrypt(?:$|[._A-Z])|[a-z]Encrypt(?:$|[A-Z])/
const HASHES = /hash_?p(?:assword|w|wd)\b|password_hash\b|make_password|\w\.hash$|(?:^|[._])hash_[a-z]+$/

/** Whether calling a name encrypts or hashes, going by the name or by what a function of this module calls. */
export function effectOf(callee: Expression): 'encrypted' | 'hashed' | undefined {
  const byName = ({ text }: Expression): ReturnType<typeof effectOf> => {
    if (ENCRYPTS.test(text.slice(-200))) return 'encrypted'
    return HASHES.test(text.slice(-200)) ? 'hashed' : undefined
  }
  const local = callee.module.functionNamed.get(callee.text)
  if (local && !effects.has(local)) effects.set(local, callsIn(local).map(byName).find(Boolean))
  return byName(callee) ?? (local && effects.get(local))
}

const effects = new WeakMap<Routine, 'encrypted' | 'hashed' | undefined>()
