import { checkRelay } from '../check'
import { readEvidence } from '../evidence/read'

export const CARD = '4242424242424242'

/** `$…` is a JSON selection, `header:Name` a header's, and any other text a form's. */
export function selection(written) {
  if (typeof written !== 'string') return written
  if (written.startsWith('header:')) return { type: 'header', selector: written.slice(7) }
  return { type: written.startsWith('$') ? 'json' : 'form', selector: written }
}

export const encrypt = (...selectors) => [{ action: 'encrypt', selections: selectors.map(selection) }]
export const decrypt = (...selectors) => [{ action: 'decrypt', selections: selectors.map(selection) }]

/** `route('POST /checkout', encrypt('$.cvv'))`, with ANY for no method. */
export function route(label, request = [], response = []) {
  const [method, path] = label.split(' ')
  return { method: method === 'ANY' ? null : method, path, request, response }
}

export function relayText(routes, settings = {}) {
  const defaults = { destinationDomain: 'api.example.com', encryptEmptyStrings: true, authentication: null }
  return JSON.stringify({ ...defaults, routes, ...settings }, null, 2)
}

export const text = { type: 'string' }
export const object = (properties, more = {}) => ({ type: 'object', properties, ...more })
export const list = (items) => ({ type: 'array', items })
export const body = (schema, type = 'application/json') => ({
  requestBody: { content: { [type]: { schema } } },
})

/** An OpenAPI file from operations under labels such as `POST /checkout`. */
export function api(operations, more = {}) {
  const paths = {}
  for (const [label, operation] of Object.entries(operations)) {
    const [method, path] = label.split(' ')
    paths[path] = { ...paths[path], [method.toLowerCase()]: { responses: {}, ...operation } }
  }
  return JSON.stringify({ openapi: '3.1.0', info: { title: 'Test', version: '1' }, paths, ...more })
}

export function har(...requests) {
  const entries = requests.map(([label, text, mimeType = 'application/json', more = {}]) => {
    const [method, url] = label.split(' ')
    return { request: { method, url, headers: [], ...(text && { postData: { mimeType, text, ...more } }) } }
  })
  return JSON.stringify({ log: { version: '1.2', entries } })
}

export const curl = (path, json) =>
  `curl https://api.example.com${path} -H 'Content-Type: application/json' -d '${JSON.stringify(json)}'`

export async function check(routes, source, { settings = {}, acceptances = [] } = {}) {
  return checkRelay(relayText(routes, settings), [await readEvidence({ text: source })], acceptances)
}

export const leaksIn = ({ leaks }) => leaks.map(({ selector, reason }) => `${selector} ${reason}`).sort()
