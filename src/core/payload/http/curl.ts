import { type Embedded, parseEmbedded } from '../embed'
import { formLeaves, nestByName } from '../formats/form'
import { writeVerbatim } from '../formats/text'
import { type Leaf, namedLeaf, type Parser, type Payload, payloadOf, SyntaxFault } from '../model'
import { argumentsOf } from '../shell/commands'
import { parseBody } from './body'
import { FORM_TYPE, messageOf } from './curl-message'
import { type CurlOption, DATA_OPTION, FORM_OPTION, readOptions } from './curl-options'
import { findHeader, headerLeaf, mergePayloads, parseUrl, sectionOf, writeHeaderValue } from './sections'

const wholeValue =
  (kind: 'header' | 'auth', name: string): Parser =>
  (text) =>
    sectionOf(kind, text ? [namedLeaf(name, text, 0, text.length, writeHeaderValue)] : [])

/** Options that fill a part of the request other than its body. */
const OUTSIDE_BODY = new Map<string, Parser>([
  ['url', parseUrl],
  ['url-query', (text) => sectionOf('query', unencodedPair(text))],
  ['header', (text) => sectionOf('header', [headerLeaf(text) ?? []].flat())],
  ['cookie', wholeValue('header', 'Cookie')],
  ['referer', wholeValue('header', 'Referer')],
  ['user-agent', wholeValue('header', 'User-Agent')],
  ['user', wholeValue('auth', 'credentials')],
  ['proxy-user', wholeValue('auth', 'proxy_credentials')],
  ['oauth2-bearer', wholeValue('auth', 'bearer_token')],
])

/** One or more curl commands. The text is only read, never given to a shell. */
export async function parseCurl(text: string): Promise<Payload> {
  const calls: Payload[] = []
  for (const words of argumentsOf(/^curl(\.exe)?$/i, text)) calls.push(await parseCall(readOptions(words)))
  if (calls.length === 0) throw new SyntaxFault('it does not start with “curl”.', 0)
  return { ...mergePayloads(calls), message: calls[0]?.message }
}

async function parseCall(options: readonly CurlOption[]): Promise<Payload> {
  const pieces: Payload[] = []
  for (const { name, value } of options) {
    const parse = OUTSIDE_BODY.get(name)
    if (parse && value) pieces.push(await parseEmbedded(value, parse))
  }
  const headers = mergePayloads(pieces).sections.find(({ kind }) => kind === 'header')?.leaves ?? []
  const has = (name: string): boolean => options.some((option) => option.name === name)
  const declaredType = findHeader(headers, 'content-type')?.text

  const sent = options.filter(
    ({ name }) => DATA_OPTION.test(name) || FORM_OPTION.test(name) || name === 'upload-file',
  )
  const fields: Leaf[] = []
  for (const { name, value } of sent) {
    if (!value) continue
    if (readsFile(name, value.text)) {
      const message = 'This is sent from a file, which is not read. Open that file to protect it.'
      pieces.push(payloadOf([], [{ message, offset: value.locate(0, 0).start }]))
    } else if (name === 'data-urlencode' || FORM_OPTION.test(name)) {
      fields.push(...(await leavesIn(value, unencodedPair)))
    } else if (has('get') || (sent.length > 1 && /^[^\s=<{["]+=/.test(value.text))) {
      fields.push(...(await leavesIn(value, formLeaves)))
    } else {
      const contentType = declaredType ?? (name === 'json' ? 'application/json' : FORM_TYPE)
      pieces.push(await parseEmbedded(value, (body) => parseBody(body, contentType)))
    }
  }
  if (fields.length > 0)
    pieces.push(has('get') ? sectionOf('query', fields) : payloadOf([nestByName(fields)]))
  return { ...mergePayloads(pieces), message: messageOf(options, headers, fields) }
}

function readsFile(option: string, value: string): boolean {
  if (option === 'upload-file') return true
  if (option === 'form') return /^[^=]*=[@<]/.test(value)
  if (option === 'data-urlencode') return /^[^=]*@/.test(value)
  return option !== 'data-raw' && option !== 'form-string' && value.startsWith('@')
}

/** A `name=value` that curl encodes itself. */
function unencodedPair(text: string): Leaf[] {
  const start = text.indexOf('=') + 1
  return [
    namedLeaf(text.slice(0, Math.max(0, start - 1)), text.slice(start), start, text.length, writeVerbatim),
  ]
}

async function leavesIn(value: Embedded, read: (text: string) => Leaf[]): Promise<Leaf[]> {
  const leaves = read(value.text)
  await parseEmbedded(value, () => payloadOf(leaves))
  return leaves
}
