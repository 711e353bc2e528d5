// Holds the leak check to the proxy: real requests are made from generated schemas, and sent over HTTP.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { checkRelay } from './check'
import { readEvidence } from './evidence/read'
import { fixLeaks } from './fix'
import { runProxy } from './testing/http'
import { api, body, decrypt, encrypt, list, object, relayText, route, text } from './testing/relays'

const FORM = 'application/x-www-form-urlencoded'
const SENSITIVE = ['cvv', 'ssn', 'email']
const NAMES = [...SENSITIVE, 'a', 'b']

const { schema } = fc.letrec((tie) => ({
  schema: fc
    .dictionary(fc.constantFrom(...NAMES), tie('value'), { minKeys: 1, maxKeys: 3, noNullPrototype: true })
    .map((members) => object(members)),
  value: fc.oneof(
    { maxDepth: 3 },
    { arbitrary: fc.constant(text), weight: 4 },
    tie('schema'),
    tie('value').map(list),
    tie('value').map((others) => ({ type: 'object', additionalProperties: others })),
    fc.tuple(tie('schema'), tie('schema')).map((oneOf) => ({ oneOf })),
  ),
}))

/** The way to each value of a schema, as JSONPath steps. */
function waysIn(shape) {
  const under = (step, child) => waysIn(child).map((way) => [step, ...way])
  if (shape.oneOf) return shape.oneOf.flatMap(waysIn)
  if (shape.items) return under('[*]', shape.items)
  if (shape.additionalProperties) return under('.*', shape.additionalProperties)
  return shape.properties
    ? Object.entries(shape.properties).flatMap(([name, child]) => under(`.${name}`, child))
    : [[]]
}

const NEAR_MISSES = {
  '[*]': ['[0]', '[-1]', '[1:]', '[:]', '[:2]', '[0,1]', '[::2]', '[?@.a]', ''],
  '.*': ['.k0', '[0]', "['k0','k1']"],
}

/** Random selectors would seldom match, so each is the way to a real value with some of its steps changed. */
function selectorsFor(shape) {
  const vary = (step) =>
    fc.constantFrom(step, ...(NEAR_MISSES[step] ?? [step, step, step, `.${step}`, '.*', '..*', '']))
  const formName = ([first, ...rest]) =>
    first.slice(1) + rest.map((step) => `[${/^\.\w/.test(step) ? step.slice(1) : 0}]`).join('')
  const ways = fc.constantFrom(...waysIn(shape))
  return fc.oneof(
    {
      arbitrary: ways.chain((way) => fc.tuple(...way.map(vary))).map((steps) => `$${steps.join('')}`),
      weight: 6,
    },
    { arbitrary: ways.map(formName), weight: 2 },
    fc.constantFrom('$..cvv', 'header:x-ssn', 'header:X-Email', 'email'),
  )
}

function routesFor(shape) {
  const one = fc.record({
    method: fc.constantFrom('POST', 'POST', 'PUT', 'ANY'),
    path: fc.constantFrom(
      '/**',
      '/**',
      '/**',
      '/v1/**',
      '/v1/u/*',
      '/u/*',
      '/u/7',
      '/v1/u/7',
      '/*/u/*',
      '/u',
      '/u/**',
      '/u/*7',
    ),
    action: fc.constantFrom(encrypt, encrypt, encrypt, encrypt, decrypt),
    selectors: fc.array(selectorsFor(shape), { maxLength: 6 }),
  })
  return fc.array(
    one.map(({ method, path, action, selectors }) => route(`${method} ${path}`, action(...selectors))),
    { minLength: 1, maxLength: 3 },
  )
}

const scenario = schema.chain((shape) =>
  fc.record({
    schema: fc.constant(shape),
    routes: routesFor(shape),
    type: fc.constantFrom('application/json', 'application/json', FORM),
    base: fc.constantFrom('', '/v1'),
    path: fc.constantFrom('/u', '/u/{id}'),
    fixed: fc.boolean(),
  }),
)

/** A body with three of everything. `name` is told the JSONPath and form name of each value, and makes it up. */
function instance(shape, branch, name, json = '$', form = '') {
  const inner = (child, key, jsonStep, formStep) => [
    key,
    instance(child, branch, name, json + jsonStep, form ? `${form}[${formStep}]` : formStep),
  ]
  if (shape.oneOf) return instance(shape.oneOf[branch], branch, name, json, form)
  if (shape.items) return [0, 1, 2].map(() => inner(shape.items, 0, '[*]', '*')[1])
  if (shape.additionalProperties)
    return Object.fromEntries(
      ['k0', 'k1', 'k2'].map((key) => inner(shape.additionalProperties, key, '.*', '*')),
    )
  if (shape.properties)
    return Object.fromEntries(
      Object.entries(shape.properties).map(([key, child]) => inner(child, key, `.${key}`, key)),
    )
  return name(json, form)
}

function formOf(value, name = '') {
  if (typeof value === 'string') return [[name, value]]
  return Object.entries(value).flatMap(([key, child]) => formOf(child, name ? `${name}[${key}]` : key))
}

test('a field is reported covered only if the proxy encrypts every value of it', async () => {
  const { proxy, call, received } = await runProxy([])
  const seen = { covered: 0, leaked: 0 }
  await fc.assert(
    fc.asyncProperty(scenario, async ({ schema, routes, type, base, path, fixed }) => {
      const parameters = [
        { name: 'X-SSN', in: 'header', schema: text },
        { name: 'email', in: 'query', schema: text },
      ]
      const source = api(
        { [`POST ${path}`]: { parameters, ...body(schema, type) } },
        { servers: [{ url: `https://api.example.com${base}` }] },
      )
      const evidence = [await readEvidence({ text: source })]
      const relay = fixed ? fixLeaks(relayText(routes), evidence) : relayText(routes)
      const report = checkRelay(relay, evidence)
      proxy.update(relay)
      const keys = (fields) => new Set(fields.map(({ location, selector }) => `${location} ${selector}`))
      const [covered, leaks] = [keys(report.covered), keys(report.leaks)]
      expect(fixed && report.leaks.some(({ fix }) => fix)).toBe(false)

      for (const [id, branch] of [
        ['7', 0],
        ['abc', 1],
        ['17', 0],
      ]) {
        const fields = []
        const mark = (field) => `plain${fields.push(field) - 1}x`
        const value = instance(schema, branch, (json, form) =>
          mark(type === FORM ? `form ${form}` : `json ${json}`),
        )
        const reply = await call(`${base}${path.replace('{id}', id)}?email=${mark('query email')}`, {
          headers: { 'content-type': type, 'x-ssn': mark('header X-SSN') },
          body: type === FORM ? new URLSearchParams(formOf(value)).toString() : JSON.stringify(value),
        })
        expect(reply.status).toBe(200)
        const { url, headers, text } = received.pop()
        const inClear = [...`${url} ${headers['x-ssn']} ${text}`.matchAll(/plain(\d+)x/g)].map(
          (match) => fields[match[1]],
        )
        expect(inClear.filter((field) => covered.has(field))).toEqual([])
        // Nor may a field whose name is plainly sensitive go unmentioned.
        const plainlySensitive = inClear.filter((field) => /^json .*\.(cvv|ssn)$|^header|^query/.test(field))
        expect(plainlySensitive.filter((field) => !leaks.has(field))).toEqual([])
        seen.covered += fields.filter((field) => covered.has(field)).length
        seen.leaked += plainlySensitive.length
      }
    }),
    { numRuns: Math.max(300, fc.readConfigureGlobal().numRuns) },
  )
  expect(Math.min(seen.covered, seen.leaked)).toBeGreaterThan(500)
}, 120_000)
