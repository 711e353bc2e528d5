import Ajv from 'ajv/dist/2020'
import { expect, it, onTestFinished } from 'vitest'
import { NEEDS_SHARED, readJson, sharedIsAbsent, sharedVector } from '../testing/vectors'
import { EvervaultClient } from './client'
import { readNode } from './json'
import { startEvervault } from './testing/stand-in'

const ENCRYPT_CARD = { action: 'encrypt', selections: [{ type: 'json', selector: '$.card', role: 'pci' }] }
const ROUTE = { method: 'POST', path: '/pay', request: [ENCRYPT_CARD], response: [] }

function loadSpec() {
  const spec = readJson(sharedVector('evervault/openapi.json'))
  const ajv = new Ajv({ strict: false, validateFormats: false, allErrors: true })
  return {
    spec,
    faultsOf: (schema, text) => {
      const validate = ajv.compile({ ...schema, components: spec.components })
      return validate(JSON.parse(text)) ? [] : validate.errors
    },
    operationOf: ({ method, path }) => {
      const template = Object.keys(spec.paths).find((key) =>
        new RegExp(`^${key.replace(/{\w+}/, '[^/]+')}$`).test(path),
      )
      return spec.paths[template][method.toLowerCase()]
    },
  }
}

it.skipIf(sharedIsAbsent)(
  `every call and every reply fits Evervault's OpenAPI file ${NEEDS_SHARED}`,
  async () => {
    const { spec, faultsOf, operationOf } = loadSpec()
    const service = await startEvervault({
      functions: { ok: (data) => data, bad: () => Promise.reject(new Error('No')) },
    })
    onTestFinished(service.close)
    const client = new EvervaultClient(service.credentials, fetch, { backoffMs: 1 })

    const tokens = await client.encrypt([
      { type: 'string', text: '4242424242424242' },
      { type: 'number', text: '1.50' },
    ])
    await client.decrypt(tokens)
    for (const token of [...tokens, service.seal(true, 'pii')]) await client.inspect(token)
    const relay = await client.createRelay({
      destinationDomain: 'a.example',
      routes: [ROUTE],
      authentication: null,
    })
    await client.updateRelay(relay.id, { ...relay, authentication: 'api-key' })
    expect(await client.listRelays()).toEqual([await client.getRelay(relay.id)])
    await client.deleteRelay(relay.id)
    service.fail({ status: 409, code: 'functions/function-not-ready' })
    const payload = readNode(JSON.stringify({ card: tokens[0] }))
    expect(await client.runFunction('ok', payload)).toMatchObject({
      result: '{"card":"4242424242424242"}',
      attempts: 2,
    })
    expect(await client.runFunction('bad', payload)).toMatchObject({
      status: 'failure',
      error: { message: 'No' },
    })
    expect(await client.runFunction('ok', payload, { async: true })).toMatchObject({ status: 'scheduled' })

    for (const { reply, ...request } of service.requests) {
      const { requestBody, responses } = operationOf(request)
      const asked = requestBody?.content[request.headers['content-type']].schema
      expect(asked ? faultsOf(asked, request.body) : [...request.body]).toEqual([])
      const unknownKeys = asked?.properties
        ? Object.keys(JSON.parse(request.body)).filter((key) => !(key in asked.properties))
        : []
      expect(unknownKeys).toEqual([])
      const answered = responses[reply.status].content?.[reply.type].schema
      expect(answered ? faultsOf(answered, reply.body) : [...reply.body]).toEqual([])
    }
    const all = Object.values(spec.paths).flatMap((path) => Object.values(path))
    expect(new Set(service.requests.map(operationOf))).toEqual(new Set(all))
    expect(faultsOf(spec.components.schemas.RelayRoute, '{"path":"/"}')).not.toEqual([])
  },
)

it.skipIf(sharedIsAbsent)(`reads each of Evervault's own example replies ${NEEDS_SHARED}`, async () => {
  const { spec } = loadSpec()
  const calls = {
    inspect: (client) => client.inspect('token'),
    createFunctionRun: (client) => client.runFunction('name', readNode('{}')),
    createRelay: (client) => client.createRelay({ destinationDomain: 'a.example', routes: [] }),
    listRelays: async (client) => ({ data: await client.listRelays() }),
    fetchRelay: (client) => client.getRelay('id'),
    updateRelay: (client) => client.updateRelay('id', {}),
  }
  const operations = Object.values(spec.paths).flatMap((path) => Object.values(path))
  for (const [id, call] of Object.entries(calls)) {
    for (const [status, { content }] of Object.entries(
      operations.find(({ operationId }) => operationId === id).responses,
    )) {
      for (const { value } of Object.values(Object.values(content)[0].examples)) {
        const send = async () => Response.json(value, { status: Number(status) })
        const got = await call(
          new EvervaultClient({ appId: 'a', apiKey: 'k', url: 'http://127.0.0.1' }, send, { attempts: 1 }),
        ).catch((error) => error)
        const refusal = {
          code: expect.stringMatching(/^service\/function-/),
          message: expect.stringContaining(value.code ?? ''),
        }
        const reply = { ...value, ...(value.result && { result: JSON.stringify(value.result) }) }
        expect(got).toMatchObject(status < 300 ? reply : refusal)
      }
    }
  }
})
