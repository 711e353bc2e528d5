import { SealbenchError } from '../../shared/errors'
import { MEGABYTE } from '../../shared/limits'
import { LineIndex } from '../../shared/lines'
import { FORMAT_LABELS, type FormatId, type Notice } from '../../shared/payload'
import { detectFormat } from '../input/detect'
import { checkMemory, costOfData } from '../input/memory'
import { parseEmbedded, verbatim } from './embed'
import { BODY_FORMATS } from './formats/list'
import { type Parser, type Payload, type Remark, SyntaxFault } from './model'

const FORMATS: Record<FormatId, Parser> = {
  ...BODY_FORMATS,
  http: async (text) => (await import('./http/raw')).parseRawHttp(text),
  curl: async (text) => (await import('./http/curl')).parseCurl(text),
}

const MAX_NOTICES = 20

export interface Source {
  text: string
  /** Overrides detection. */
  format?: FormatId
  /** A hint for detection. */
  fileName?: string
}

export interface ParsedPayload extends Payload {
  text: string
  format: FormatId
}

export async function parsePayload({ text, format: chosen, fileName }: Source): Promise<ParsedPayload> {
  if (text.trim() === '') throw new SealbenchError('input/empty', 'The input is empty.')
  if (chosen !== 'text' && /^\s*```/.test(text)) throw fenced()
  const format = chosen ?? detectFormat(text, fileName).format
  if (text.length > MEGABYTE) checkMemory(costOfData(text, format) + text.length * 2)
  try {
    return { ...(await parseAfterMark(text, FORMATS[format])), text, format }
  } catch (error) {
    if (!(error instanceof SyntaxFault)) throw error
    const prefix = error.code === 'input/syntax' ? `Not valid ${FORMAT_LABELS[format]}: ` : ''
    throw new SealbenchError(error.code, prefix + error.message, {
      hint: error.hint ?? oddSpaceHint(text, error.offset),
      place: new LineIndex(text).placeOf(error.offset),
    })
  }
}

function fenced(): SealbenchError {
  return new SealbenchError('input/syntax', 'The input is inside a Markdown code fence.', {
    hint: 'Remove the ``` lines around it.',
    place: { line: 1, column: 1 },
  })
}

/** Web pages and chat windows swap spaces for ones that no format accepts, and that nobody can see. */
function oddSpaceHint(text: string, offset: number): string | undefined {
  const near = text.slice(Math.max(0, offset - 80), offset + 80)
  return /[\u00a0\u2000-\u200b\u202f]/.test(near)
    ? 'There is a non-breaking or invisible space near here. Retype it.'
    : undefined
}

/** A pasted byte order mark stays in the text and is no part of the payload. */
async function parseAfterMark(text: string, parse: Parser): Promise<Payload> {
  return text.startsWith('\ufeff') ? parseEmbedded(verbatim(text.slice(1), 1), parse) : parse(text)
}

/** Gives remarks their line and column, and cuts a long list short. */
export function toNotices(text: string, remarks: readonly Remark[]): Notice[] {
  let lines: LineIndex | undefined
  const notices: Notice[] = remarks.slice(0, MAX_NOTICES).map(({ message, offset }) => {
    if (offset === undefined) return { message }
    lines ??= new LineIndex(text)
    return { message, place: lines.placeOf(offset) }
  })
  if (remarks.length > MAX_NOTICES)
    notices.push({ message: `And ${remarks.length - MAX_NOTICES} more notices.` })
  return notices
}
