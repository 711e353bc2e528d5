import type { Source } from '../source'

/** How many lines of one definition may be passed over before it is given up. */
const MAX_FAULTS = 12

export interface Definition {
  text: string
  /** Where the text starts in the file. */
  offset: number
}

/** The text with comments and strings turned to spaces, so that what is left is syntax. */
export function withoutText(text: string, commentsAndStrings: RegExp): string {
  return text.replace(commentsAndStrings, (found) => ' '.repeat(found.length))
}

/**
 * Cuts a file after each outermost closing brace, so that a fault costs one definition at most. Where the braces
 * do not match it cuts before each line that `opening` matches.
 */
export function splitDefinitions(text: string, syntax: string, opening: RegExp): Definition[] {
  let cuts: number[] = []
  let depth = 0
  for (const { 0: bracket, index } of syntax.matchAll(/[{}()]/g)) {
    depth += bracket === '{' || bracket === '(' ? 1 : -1
    if (depth < 0) break
    if (depth === 0 && bracket === '}') cuts.push(index + 1)
  }
  if (depth !== 0) cuts = Array.from(syntax.matchAll(opening), ({ index }) => index)
  return cutAt(text, cuts).filter(
    ({ offset, text: part }) => syntax.slice(offset, offset + part.length).trim() !== '',
  )
}

export function cutAt(text: string, cuts: readonly number[]): Definition[] {
  return [0, ...cuts].map((offset, index) => ({ text: text.slice(offset, cuts[index]), offset }))
}

/** Parses a definition, passing over each line that the parser stops at, with a warning. */
export function parseAroundFaults<Result>(
  source: Source,
  definition: Definition,
  parse: (text: string) => Result,
  faultOffset: (error: unknown, text: string) => number | undefined,
  whenLost = 'This definition was not understood, and was not read.',
): Result | undefined {
  let text = definition.text.replace(/\r(?!\n)/g, '\n')
  const passedOver: number[] = []
  let closed = false
  for (let faults = 0; faults <= MAX_FAULTS; faults++) {
    try {
      const result = parse(text)
      for (const at of passedOver)
        source.warn('The text here was not understood, and was not read.', definition.offset + at)
      if (closed)
        source.warn('A closing } is missing here.', definition.offset + definition.text.trimEnd().length)
      return result
    } catch (error) {
      const at = faultOffset(error, text)
      if (at === undefined) break
      if (at >= text.trimEnd().length && !closed) {
        closed = true
        text += '\n}'
        continue
      }
      const [start, end] = memberToBlame(text, at) ?? lineToBlame(text, at)
      passedOver.push(start)
      text = text.slice(0, start) + ' '.repeat(end - start) + text.slice(end)
      if (text.slice(0, end).trim() === '' && definition.text.slice(start, end).includes('{')) break
    }
  }
  source.warn(whenLost, definition.offset + (passedOver[0] ?? Math.max(0, definition.text.search(/\S/))))
  return undefined
}

/** On a line that opens a block, only the member at an offset is at fault, and the others are still wanted. */
function memberToBlame(text: string, offset: number): [start: number, end: number] | undefined {
  const before = text.slice(text.lastIndexOf('\n', offset) + 1, offset)
  if (!before.includes('{')) return undefined
  const head = before
    .slice(Math.max(...['{', ';', ','].map((mark) => before.lastIndexOf(mark))) + 1)
    .trimStart()
  const tail = /^[^{};,\r\n]*[;,]?/.exec(text.slice(offset))?.[0] ?? ''
  return head + tail === '' ? undefined : [offset - head.length, offset + tail.length]
}

/** The line at an offset or, if that only closes a block, the one before it, which was left unfinished. */
function lineToBlame(text: string, offset: number): [start: number, end: number] {
  const startOf = (at: number): number => (at <= 0 ? 0 : text.lastIndexOf('\n', at - 1) + 1)
  const lineAt = (start: number): string => /.*/.exec(text.slice(start))?.[0] ?? ''
  let start = startOf(offset)
  if (
    /^[\s};]*$/.test(lineAt(start)) &&
    text.slice(0, start).split('{').length > text.slice(0, start).split('}').length
  ) {
    start = startOf(text.slice(0, start).trimEnd().length)
  }
  const line = lineAt(start)
  return [start + line.length - line.trimStart().length, start + line.length]
}
