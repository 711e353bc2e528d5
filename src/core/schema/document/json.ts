import { MAX_DEPTH } from '../../../shared/limits'
import { tooDeep } from '../../payload/model'
import type { Source } from '../source'
import { NO_CHILDREN, type Node } from './tree'

const MEDIA_TYPE = /^(?:application|multipart|text)\//
const BRACE_OR_TEXT = /[{}"/]/g
const BARE_VALUE = /[\w.+-]+/y
const COMMENT = /\/\/.*|\/\*[^]*?\*\//y

/** Finds where everything is in JSON that is known to be well formed, several times faster than a checking parser. */
export function outlineJson(source: Source): Node | undefined {
  const { text } = source
  const documents: Node[] = []
  const open: Node[] = []
  let parent: Node | undefined
  let key: string | undefined
  let keyStart = 0
  let keyEnd = 0
  const add = (kind: Node['kind'], type: Node['type'], value: string, from: number, to: number): Node => {
    const start = key === undefined ? from : keyStart
    const end = key === undefined ? to : keyEnd
    const children = kind === 'scalar' ? NO_CHILDREN : []
    const node: Node = { kind, key: key ?? '', text: value, type, children, start, end, source }
    ;(parent?.children ?? documents).push(node)
    key = undefined
    return node
  }

  for (let at = 0; at < text.length;) {
    if (text.charCodeAt(at) <= 0x20) {
      at++
      continue
    }
    const character = text[at]
    let end = at + 1
    if (character === '"') {
      end = endOfString(text, at)
      const inner = text.slice(at + 1, end - 1)
      const value = inner.includes('\\') ? (JSON.parse(text.slice(at, end)) as string) : inner
      if (parent?.kind === 'object' && key === undefined) {
        key = value
        keyStart = at + 1
        keyEnd = end - 1
      } else add('scalar', 'string', value, at, end)
    } else if (
      character === '{' &&
      (key === 'examples' || key === 'example') &&
      MEDIA_TYPE.test(parent?.key ?? '')
    ) {
      // Whole example bodies can be half of an OpenAPI file, and nothing reads them.
      add('object', 'null', '', at, end)
      end = endOfObject(text, at)
    } else if (character === '{' || character === '[') {
      if (open.length === MAX_DEPTH) throw tooDeep(at)
      parent = add(character === '{' ? 'object' : 'array', 'null', '', at, end)
      open.push(parent)
    } else if (character === '}' || character === ']') {
      open.pop()
      parent = open.at(-1)
    } else if (character !== ',' && character !== ':') {
      const pattern = character === '/' ? COMMENT : BARE_VALUE
      pattern.lastIndex = at
      if (pattern.test(text)) {
        end = pattern.lastIndex
        const value = text.slice(at, end)
        if (pattern === BARE_VALUE) add('scalar', typeOfBare(value), value, at, end)
      }
    }
    at = end
  }
  return documents[0]
}

function typeOfBare(value: string): Node['type'] {
  if (value === 'null') return 'null'
  return value === 'true' || value === 'false' ? 'boolean' : 'number'
}

function endOfObject(text: string, start: number): number {
  BRACE_OR_TEXT.lastIndex = start
  for (let depth = 0; BRACE_OR_TEXT.test(text);) {
    const at = BRACE_OR_TEXT.lastIndex - 1
    COMMENT.lastIndex = at
    if (text[at] === '"') BRACE_OR_TEXT.lastIndex = endOfString(text, at)
    else if (text[at] === '/') BRACE_OR_TEXT.lastIndex = COMMENT.test(text) ? COMMENT.lastIndex : at + 1
    else if ((depth += text[at] === '{' ? 1 : -1) === 0) return at + 1
  }
  return text.length
}

function endOfString(text: string, start: number): number {
  for (let quote = text.indexOf('"', start + 1); quote >= 0; quote = text.indexOf('"', quote + 1)) {
    let backslashes = 0
    while (text[quote - backslashes - 1] === '\\') backslashes++
    if (backslashes % 2 === 0) return quote + 1
  }
  return text.length
}
