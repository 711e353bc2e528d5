import { expect, test } from 'vitest'
import { testRuntime } from '../testing/runtime'
import { UNWATCHED } from '../work'
import { CARD, curl, decrypt, encrypt, relayText, route } from './testing/relays'
import { tryRequest } from './try'

const TOKEN = /ev:debug:[^"]+?:\$/g
const attempt = (routes, request, response) =>
  tryRequest({ relay: relayText(routes), request, response }, testRuntime(), UNWATCHED)

test('names the route that a broad one hides, and the field that is left in clear', async () => {
  const routes = [
    route('POST /users/*', encrypt('$.email')),
    route('POST /users/cards', encrypt('$.number')),
    route('PUT /**'),
    route('POST /users'),
  ]
  const result = await attempt(routes, curl('/users/cards', { number: CARD }))
  expect(result.route).toBe(0)
  expect(result.routes.map(({ outcome }) => outcome)).toEqual([
    'matched',
    'shadowed',
    'wrong-method',
    'wrong-path',
  ])
  expect(result.request.http).toContain(CARD)
  expect(result.leaks).toMatchObject([{ selector: '$.number', reason: 'overlap' }])
})

test('changes only the selected values, and marks them', async () => {
  const request = `POST /a?x=1 HTTP/1.1\nHost: relay.example\nX-Ssn: 1\nContent-Type: application/json\n\n{"id":9007199254740993, "cvv":"123"}\n`
  const { text, spans, http, changed } = (
    await attempt([route('POST /a', encrypt('$.cvv', 'header:x-ssn'))], request)
  ).request
  expect(changed).toBe(2)
  expect([...spans.start].map((start, index) => request.slice(start, spans.end[index]))).toEqual([
    '1',
    '"123"',
  ])
  expect(text.replace(TOKEN, 'T')).toBe(request.replace('Ssn: 1', 'Ssn: T').replace('"123"', '"T"'))
  const [head, body] = http.split('\n\n')
  expect(head).toMatch(/^POST \/a\?x=1 HTTP\/1.1\nHost: api.example.com\n/)
  expect(head).toContain(`Content-Length: ${body.length}`)
})

test('a response is decrypted by its own action', async () => {
  const routes = [route('POST /a', encrypt('$.n'), decrypt('$..*'))]
  const [token] = (await attempt(routes, curl('/a', { n: 10.5 }))).request.text.match(TOKEN)
  const { response } = await attempt(routes, curl('/a', {}), `{"saved": "${token}"}`)
  expect(response).toMatchObject({ text: '{"saved": 10.5}', action: 'decrypt', changed: 1 })
})

test('a JSON selector does nothing to a form, and says so', async () => {
  const { request } = await attempt(
    [route('POST /a', encrypt('$.cvv', 'card[number]'))],
    `curl a.example/a -d cvv=123 -d 'card[number]=${CARD}'`,
  )
  expect(request.http).toMatch(/cvv=123&card\[number\]=ev%3Adebug/)
  expect(request.notices).toMatchObject([{ message: 'The json selector $.cvv matches nothing here.' }])
})

test.each([
  ['{"cvv": "1"}', 'input/not-a-request'],
  ['HTTP/1.1 200 OK\n\n', 'input/not-a-request'],
  [`${curl('/a', {})}\n${curl('/b', {})}`, 'input/not-a-request'],
  ['curl -X POST', 'input/not-a-request'],
  [`curl a.example/a --json '{"cvv":"1",}'`, 'input/syntax'],
  ['', 'input/empty'],
])('refuses %j', async (request, code) => {
  await expect(attempt([], request)).rejects.toMatchObject({ code })
})
