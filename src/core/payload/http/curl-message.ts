import type { HttpMessage, Leaf } from '../model'
import { type CurlOption, DATA_OPTION, FORM_OPTION } from './curl-options'
import { findHeader } from './sections'

export const FORM_TYPE = 'application/x-www-form-urlencoded'
const BOUNDARY = 'sealbench-boundary'

/** The request that curl would send. */
export function messageOf(
  options: readonly CurlOption[],
  headerLeaves: readonly Leaf[],
  fields: readonly Leaf[],
): HttpMessage {
  const has = (pattern: RegExp): boolean => options.some(({ name }) => pattern.test(name))
  const valuesOf = (name: string): string[] =>
    options.flatMap((option) => (option.name === name && option.value?.text) || [])
  const data = options
    .filter(({ name }) => DATA_OPTION.test(name))
    .map(({ name, value }) =>
      name === 'data-urlencode' ? encodePair(value?.text ?? '') : (value?.text ?? ''),
    )
    .join('&')
  const inQuery = has(/^get$/)
  const multipart = has(FORM_OPTION)
  const posts = multipart || (has(DATA_OPTION) && !inQuery)

  const urls = valuesOf('url')
  const base = urls.find((url) => /^\w+:\/\//.test(url)) ?? urls[0] ?? ''
  const query = [...valuesOf('url-query').map(encodePair), ...(inQuery && data ? [data] : [])].join('&')
  const headers: HttpMessage['headers'] = headerLeaves.map((header) => [header.wireName ?? '', header.text])
  if (posts && !findHeader(headerLeaves, 'content-type')) {
    const otherType = has(/^json$/) ? 'application/json' : FORM_TYPE
    headers.push(['Content-Type', multipart ? `multipart/form-data; boundary=${BOUNDARY}` : otherType])
  }
  const implied = has(/^head$/) ? 'HEAD' : has(/^upload-file$/) ? 'PUT' : posts ? 'POST' : 'GET'
  return {
    method: valuesOf('request').at(-1)?.toUpperCase() ?? implied,
    url: query ? `${base}${base.includes('?') ? '&' : '?'}${query}` : base,
    headers,
    body: multipart ? multipartBody(fields) : inQuery ? '' : data,
  }
}

function encodePair(pair: string): string {
  const start = pair.indexOf('=') + 1
  return (
    pair.slice(start === 1 ? 1 : 0, start) +
    new URLSearchParams({ '': pair.slice(start) }).toString().slice(1)
  )
}

function multipartBody(fields: readonly Leaf[]): string {
  const parts = fields.map(
    ({ wireName, text }) =>
      `--${BOUNDARY}\r\nContent-Disposition: form-data; name="${wireName}"\r\n\r\n${text}\r\n`,
  )
  return `${parts.join('')}--${BOUNDARY}--\r\n`
}
