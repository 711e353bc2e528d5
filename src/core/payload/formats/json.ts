import { printParseErrorCode, visit } from 'jsonc-parser'
import { MAX_DEPTH } from '../../../shared/limits'
import {
  type Branch,
  branch,
  type Key,
  type Leaf,
  type Payload,
  type PayloadNode,
  payloadOf,
  type Remark,
  SyntaxFault,
  tooDeep,
} from '../model'
import { noteDuplicate } from './duplicates'
import { scanJson, writeJson } from './json-scanner'

const FAULTS: Record<string, string> = {
  InvalidNumberFormat: 'this number is malformed.',
  UnexpectedEndOfNumber: 'this number is malformed.',
  PropertyNameExpected: 'a name in double quotes is expected here.',
  ValueExpected: 'a value is expected here.',
  ColonExpected: 'a colon is expected here.',
  CommaExpected: 'a comma is expected here.',
  CloseBraceExpected: 'a closing } is missing.',
  CloseBracketExpected: 'a closing ] is missing.',
  EndOfFileExpected: 'more text follows the end of the value.',
  UnexpectedEndOfComment: 'this comment is never closed.',
  UnexpectedEndOfString: 'this string is not closed on its line.',
  InvalidUnicode: 'this string has a malformed \\u escape.',
  InvalidEscapeCharacter: 'this string has an unknown escape.',
  InvalidCharacter: 'this string holds a tab or another control character that is not escaped.',
}

/** Text that people take for JSON, by what stands at the fault. */
const LOOKALIKES: [RegExp, string, string][] = [
  [/^[“”„‘’«»]/, 'it has curly quotes, as chat windows and word processors write.', 'Replace them with ".'],
  [/^'/, 'it has single quotes, like a Python dict.', 'In Python, print json.dumps(value) instead.'],
  [/^(True|False|None)\b/, 'it has a Python literal.', 'In Python, print json.dumps(value) instead.'],
  [/^(NaN|-?Infinity|undefined)\b/, 'JSON has no NaN, Infinity or undefined.', 'Write null or a string.'],
  [/^[\u00a0\u2000-\u200d\u202f\ufeff]/, 'it has an invisible or non-breaking space.', 'Retype the space.'],
  [
    /^[A-Za-z_$][\w$]*\s*:/,
    'this name is not in double quotes.',
    'In JavaScript, print JSON.stringify(value).',
  ],
]

/** JSON, with comments and trailing commas tolerated. */
export function parseJson(text: string): Payload {
  const { root, hasDuplicates } = scanJson(text, { findDuplicates: true })
  return root && !hasDuplicates ? payloadOf([root]) : parseTolerantly(text)
}

/** JSON as it travels. A file may have comments, but a request may not: no selector reaches what is in one. */
export function parseStrictJson(text: string, maxValues?: number): Payload {
  const { root, at } = scanJson(text, { maxValues })
  if (root) return payloadOf([root])
  // The tolerant parser explains every fault but the ones it tolerates.
  parseTolerantly(text)
  throw new SyntaxFault('it has a comment or a trailing comma.', at)
}

function parseTolerantly(text: string): Payload {
  const remarks: Remark[] = []
  const documents: PayloadNode[] = []
  readValue(text, 0, documents, remarks)
  return payloadOf(documents, remarks)
}

export function parseNdjson(text: string): Payload {
  const remarks: Remark[] = []
  const documents: PayloadNode[] = []
  for (const line of text.matchAll(/[^\r\n]+/g)) {
    if (!/^\s*(\/\/|$)/.test(line[0])) readValue(line[0], line.index, documents, remarks)
  }
  return payloadOf(documents, remarks)
}

function readValue(text: string, base: number, documents: PayloadNode[], remarks: Remark[]): void {
  const open: Branch[] = []
  const keysByDepth: Set<string>[] = []
  let parent = branch('array', 0, documents)
  let name = ''

  const nextKey = (): Key => (parent.kind === 'array' ? parent.children.length : name)
  const enter = (kind: Branch['kind'], offset: number): void => {
    if (open.length === MAX_DEPTH) throw tooDeep(base + offset)
    const child = branch(kind, nextKey())
    parent.children.push(child)
    open.push(parent)
    parent = child
    if (kind === 'object') keysByDepth[open.length] = new Set()
  }
  const leave = (): void => {
    parent = open.pop() ?? parent
  }

  visit(
    text,
    {
      onObjectBegin: (offset) => enter('object', offset),
      onArrayBegin: (offset) => enter('array', offset),
      onObjectEnd: leave,
      onArrayEnd: leave,
      onObjectProperty(property, offset) {
        name = property
        noteDuplicate(keysByDepth[open.length] ?? new Set(), property, base + offset, remarks)
      },
      onLiteralValue(value: unknown, offset, length) {
        parent.children.push({
          kind: 'leaf',
          key: nextKey(),
          type: value === null ? 'null' : (typeof value as Leaf['type']),
          text: typeof value === 'string' ? value : text.slice(offset, offset + length),
          start: base + offset,
          end: base + offset + length,
          write: writeJson,
        })
      },
      onError(code, offset) {
        const found = text.slice(offset, offset + 80)
        const [, message, hint] = LOOKALIKES.find(([pattern]) => pattern.test(found)) ?? []
        const fault = message ?? FAULTS[printParseErrorCode(code)] ?? 'this character is not expected here.'
        throw new SyntaxFault(fault, base + offset, { hint })
      },
    },
    { allowTrailingComma: true },
  )
}
