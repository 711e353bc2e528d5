export type Header = [name: string, value: string]

/** These describe one connection, so they end at the proxy. */
const HOP_BY_HOP = [
  'connection',
  'keep-alive',
  'proxy-connection',
  'proxy-authorization',
  'te',
  'trailer',
  'upgrade',
]

/** The caller's Evervault credentials are for the relay, and must not reach the destination. */
export const NOT_FORWARDED = new Set([
  ...HOP_BY_HOP,
  'host',
  'expect',
  'x-evervault-app-id',
  'x-evervault-api-key',
])
export const NOT_RETURNED = new Set([...HOP_BY_HOP, 'transfer-encoding'])

const FRAMING = new Set(['content-length', 'transfer-encoding'])
const OF_OLD_BODY = new Set([
  ...FRAMING,
  'content-encoding',
  'content-md5',
  'content-digest',
  'digest',
  'etag',
])
const HIDING_THE_REPLY = new Set(['accept-encoding', 'range', 'if-range'])

export function pairUp(raw: readonly string[]): Header[] {
  const headers: Header[] = []
  for (let index = 0; index < raw.length; index += 2) headers.push([raw[index] ?? '', raw[index + 1] ?? ''])
  return headers
}

export function without(headers: readonly Header[], names: ReadonlySet<string>): Header[] {
  return headers.filter(([name]) => !names.has(name.toLowerCase()))
}

/** The headers for a body that is sent whole. One that changed is sent uncompressed. */
export function framing(headers: readonly Header[], body: Buffer, changed: boolean): Header[] {
  return [...without(headers, changed ? OF_OLD_BODY : FRAMING), ['Content-Length', String(body.length)]]
}

/** A reply that has to be changed must come whole, and in an encoding that can be read. */
export function askingForPlainReply(headers: readonly Header[]): Header[] {
  return [...without(headers, HIDING_THE_REPLY), ['Accept-Encoding', 'identity']]
}

export function flatten(headers: readonly Header[]): string[] {
  const raw: string[] = []
  for (const [name, value] of headers) raw.push(name, value)
  return raw
}
