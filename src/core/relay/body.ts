import { SealbenchError } from '../../shared/errors'
import { LineIndex } from '../../shared/lines'
import { parseForm } from '../payload/formats/form'
import { parseStrictJson } from '../payload/formats/json'
import { parseMultipart } from '../payload/formats/multipart'
import { boundaryOf } from '../payload/http/body'
import { type HttpMessage, type Payload, payloadOf, SyntaxFault, tooManyValues } from '../payload/model'
import type { ParsedPayload } from '../payload/parse'
import { type BodyKind, declaredKind } from './assumptions'

/** A small compressed body can hold more values than fit in memory. */
const MAX_JSON_VALUES = 2_000_000

export interface RelayBody extends ParsedPayload {
  kind: BodyKind
  /** The Content-Type is absent or says otherwise, so the kind comes from the text. */
  guessed: boolean
}

const MAX_FORM_NODES = 500_000

const KIND_LABELS: Record<BodyKind, string> = {
  json: 'JSON',
  form: 'a form',
  multipart: 'multipart form data',
  other: 'text',
}

export function headerOf({ headers }: Pick<HttpMessage, 'headers'>, name: string): string {
  return headers.find(([written]) => written.toLowerCase() === name)?.[1] ?? ''
}

export function mediaTypeOf(contentType: string): string {
  return (contentType.split(';')[0] ?? '').trim().toLowerCase()
}

/** A body as selectors see it. The leak check, a tried request and the proxy all read it here. */
export function parseRelayBody(text: string, contentType: string): RelayBody {
  const declared = declaredKind(contentType)
  const kind = contentType === '' || declared === 'form' ? kindOfText(text, declared) : declared
  try {
    const { documents, sections, remarks } =
      text.trim() === '' ? payloadOf([]) : parseAs(kind, text, contentType)
    return {
      documents,
      sections,
      remarks,
      text,
      format: kind === 'json' ? 'json' : 'form',
      kind,
      guessed: kind !== declared,
    }
  } catch (error) {
    if (!(error instanceof SyntaxFault)) throw error
    const prefix = error.code === 'input/syntax' ? `The body is not ${KIND_LABELS[kind]}: ` : ''
    throw new SealbenchError(error.code, prefix + error.message, {
      hint: error.hint,
      place: new LineIndex(text).placeOf(error.offset),
    })
  }
}

/** curl labels any body a form unless it is told otherwise. */
function kindOfText(text: string, declared: BodyKind): BodyKind {
  if (/^\s*[{[]/.test(text)) return 'json'
  const form =
    declared === 'form' ? text.includes('=') && !/^\s*(<|--)/.test(text) : /^[\w%.[\]-]+=/.test(text)
  return form ? 'form' : 'other'
}

function parseAs(kind: BodyKind, text: string, contentType: string): Payload {
  if (kind === 'json') return parseStrictJson(text, MAX_JSON_VALUES)
  if (kind === 'form') return parseBoundedForm(text)
  if (kind === 'other') return payloadOf([])
  const boundary = boundaryOf(contentType)
  if (boundary === undefined) throw new SyntaxFault('its Content-Type names no boundary.', 0)
  return parseMultipart(text, boundary)
}

function parseBoundedForm(text: string): Payload {
  // Each field, and each bracket in a name, becomes a node of the tree.
  const node = /[&[]|%5B/gi
  for (let count = 0; node.test(text); count++)
    if (count > MAX_FORM_NODES) throw tooManyValues(MAX_FORM_NODES, node.lastIndex)
  return parseForm(text)
}
