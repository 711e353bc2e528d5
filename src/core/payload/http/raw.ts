import { parseEmbedded, verbatim } from '../embed'
import { type Leaf, type Payload, SyntaxFault } from '../model'
import { parseBody } from './body'
import { findHeader, headerLeaf, mergePayloads, parseUrl, sectionOf } from './sections'

/** A request or a response as it travels, with either line end. */
export async function parseRawHttp(text: string): Promise<Payload> {
  const lines = /([^\r\n]*)(?:\r\n?|\n|$)/y
  let startLine = lines.exec(text)
  while (startLine?.[0] && /^\s*(#|$)/.test(startLine[1] ?? '')) startLine = lines.exec(text)
  const startAt = startLine?.index ?? 0
  const request = /^(\s*([A-Za-z]+) +)(\S+)(?: +HTTP\/[\d.]+)?\s*$/i.exec(startLine?.[1] ?? '')
  const status = /^\s*HTTP\/[\d.]+ (\d{3})/i.exec(startLine?.[1] ?? '')?.[1]
  if (!request && !status) throw new SyntaxFault('the first line is not like “POST /path HTTP/1.1”.', startAt)

  const headers: Leaf[] = []
  for (let line = lines.exec(text); line?.[1]?.trim(); line = lines.exec(text)) {
    const header = headerLeaf(line[1], line.index)
    if (!header) {
      throw new SyntaxFault('this line is not a header.', line.index, {
        hint: 'A blank line goes before the body.',
      })
    }
    headers.push(header)
  }

  const bodyStart = lines.lastIndex
  const body = text.slice(bodyStart)
  refuseEncodedBody(headers, body, bodyStart)
  const url = request?.[3] ?? ''
  const contentType = findHeader(headers, 'content-type')?.text
  const payload = mergePayloads([
    await parseEmbedded(verbatim(url, startAt + (request?.[1]?.length ?? 0)), parseUrl),
    sectionOf('header', headers),
    await parseEmbedded(verbatim(body, bodyStart), (inner) => parseBody(inner, contentType)),
  ])

  const length = findHeader(headers, 'content-length')
  const lengths = [body, body.replace(/\r?\n$/, '')].map((candidate) => String(Buffer.byteLength(candidate)))
  return {
    ...payload,
    contentLength: length && lengths.includes(length.text) ? length : undefined,
    message: {
      method: request?.[2]?.toUpperCase() ?? '',
      url,
      status: status === undefined ? undefined : Number(status),
      headers: headers.map((header) => [header.wireName ?? '', header.text]),
      body,
    },
  }
}

/** Tools that decode a body for display often keep its header, so the body itself decides. */
function refuseEncodedBody(headers: readonly Leaf[], body: string, offset: number): void {
  const hint = 'Paste the decoded body.'
  const compressed = /gzip|deflate|br|zstd/i.test(findHeader(headers, 'content-encoding')?.text ?? '')
  if (compressed && /[\0-\x08\x0e-\x1f\ufffd]|^[\w+/\r\n]{16,}=*\s*$/.test(body.slice(0, 4096))) {
    throw new SyntaxFault('The body is compressed.', offset, { hint, code: 'input/not-text' })
  }
  if (
    /chunked/i.test(findHeader(headers, 'transfer-encoding')?.text ?? '') &&
    /^[\da-f]+(;.*)?\r?\n/i.test(body)
  ) {
    throw new SyntaxFault('The body is still split into chunks.', offset, { hint, code: 'input/not-text' })
  }
}
