import { createECDH, createHmac, randomBytes } from 'node:crypto'
import { STATUS_CODES } from 'node:http'
import { leavesOf } from '../../payload/model'
import { openEvervaultFile, parseEvervaultFile, sealEvervaultFile } from '../../tokens/evervault/file'
import { parseEvervaultToken } from '../../tokens/evervault/format'
import { EvervaultOpener } from '../../tokens/evervault/open'
import { evervaultSealer } from '../../tokens/evervault/seal'
import { member, printNode, readNode } from '../json'

const METHODS = [undefined, null, 'GET', 'HEAD', 'POST', 'PUT', 'DELETE', 'PATCH']

const json = (status, value) => ({ status, type: 'application/json', body: JSON.stringify(value) })
const tree = (node) => ({ status: 200, type: 'application/json', body: printNode(node) })
const newId = (prefix) => `${prefix}_${randomBytes(6).toString('hex')}`
const notFound = () => problem(404, 'resource-not-found', 'The resource was not found.')
const undecryptable = () => problem(422, 'unprocessable-content', 'The data could not be decrypted.')

export function problem(status, code, detail, fields) {
  const body = JSON.stringify({ code, title: STATUS_CODES[status], status, detail, fields })
  return { status, type: 'application/problem+json', body }
}

function invalid(pointer, reason) {
  return problem(400, 'invalid-request', 'The request was invalid.', [{ pointer, reason }])
}

function routeFault(routes) {
  if (!Array.isArray(routes)) return invalid('/routes', 'A list of routes is required')
  const fits = (actions) => Array.isArray(actions) && actions.length <= 1
  const index = routes.findIndex(
    (route) =>
      !(
        typeof route.path === 'string' &&
        METHODS.includes(route.method) &&
        fits(route.request) &&
        fits(route.response)
      ),
  )
  return index < 0
    ? undefined
    : invalid(`/routes/${index}`, 'A route has a path and at most one action each way')
}

/** What the service does with a request that reaches it. */
export async function createApi({ appId, apiKey, functions, inspectPath, privateKey }) {
  const pair = createECDH('prime256v1')
  if (privateKey) pair.setPrivateKey(privateKey, 'hex')
  else pair.generateKeys()
  const secret = pair.getPrivateKey('hex').padStart(64, '0')
  const publicKey = pair.getPublicKey(null, 'compressed')
  const sealBatch = await evervaultSealer(publicKey, { debug: false })
  const opener = new EvervaultOpener(Buffer.from(secret, 'hex'))
  const relays = new Map()

  const seal = (value, role) => sealBatch([{ type: typeof value, text: String(value), role }])[0]
  const open = async (token) => {
    const parsed = parseEvervaultToken(token)
    return parsed && opener.open(parsed)
  }

  function addRelay({
    destinationDomain,
    routes = [],
    encryptEmptyStrings = true,
    authentication = null,
    id = newId('relay_destination'),
  }) {
    const evervaultDomain = `${destinationDomain.replaceAll('.', '-')}-${appId.replace('_', '-')}.relay.evervault.app`
    const times = { createdAt: Date.now(), updatedAt: Date.now() }
    relays.set(id, {
      id,
      destinationDomain,
      evervaultDomain,
      routes,
      encryptEmptyStrings,
      authentication,
      app: appId,
      ...times,
    })
    return relays.get(id)
  }

  function encrypt(root) {
    for (const leaf of leavesOf([root])) {
      if (leaf.type === 'null') continue
      // The API keeps the padding that the SDKs strip.
      const padded = sealBatch([leaf])[0].replace(/[^:]+(?=:\$$)/, (body) =>
        body.padEnd(Math.ceil(body.length / 4) * 4, '='),
      )
      Object.assign(leaf, { type: 'string', text: padded })
    }
    return root
  }

  async function decrypt(root) {
    for (const leaf of leavesOf([root])) {
      if (!parseEvervaultToken(leaf.text)) continue
      const opened = await open(leaf.text)
      if (!opened) return undefined
      Object.assign(leaf, opened.value)
    }
    return root
  }

  async function file(call, bytes) {
    const body =
      call === 'POST /encrypt'
        ? await sealEvervaultFile(publicKey, bytes, { debug: false })
        : await openEvervaultFile(Buffer.from(secret, 'hex'), parseEvervaultFile(bytes))
    return body ? { status: 200, type: 'application/octet-stream', body } : undecryptable()
  }

  async function inspect({ token }) {
    if (typeof token !== 'string') return invalid('/token', 'A token is required')
    const opened = await open(token)
    if (!opened) return undecryptable()
    const { value, metadata } = opened
    const card = value.type === 'string' && /^\d{13,19}$/.test(value.text)
    return json(200, {
      type: value.type === 'number' ? (/^-?\d+$/.test(value.text) ? 'integer' : 'float') : value.type,
      fingerprint: createHmac('sha256', secret).update(value.text).digest('base64url'),
      ...(metadata.role && { role: metadata.role, encryptedAt: metadata.encryptedAt * 1000 }),
      ...(card && {
        category: 'card-number',
        metadata: { bin: value.text.slice(0, 6), lastFour: value.text.slice(-4) },
      }),
    })
  }

  async function run(name, root) {
    if (!Object.hasOwn(functions, name)) return notFound()
    const payload = member(root, 'payload')
    if (payload?.kind !== 'object') return invalid('/payload', 'The payload must be an object')
    if (!(await decrypt(payload))) return undecryptable()
    const outcome = await Promise.resolve(JSON.parse(printNode(payload)))
      .then(functions[name])
      .then(
        (result) => ({ status: 'success', result }),
        ({ message, stack }) => ({ status: 'failure', error: { message, stack } }),
      )
    if (member(root, 'async')?.text === 'true') return json(202, { status: 'scheduled' })
    return json(200, { id: newId('func_run'), ...outcome, createdAt: Date.now() })
  }

  function relay(method, id, changes) {
    if (!relays.has(id)) return notFound()
    if (method === 'GET') return json(200, relays.get(id))
    if (method === 'DELETE') return relays.delete(id) && { status: 202, body: '' }
    if ('destinationDomain' in changes)
      return invalid('/destinationDomain', 'The destination cannot be changed')
    const fault = changes.routes && routeFault(changes.routes)
    return fault || json(200, Object.assign(relays.get(id), changes, { updatedAt: Date.now() }))
  }

  async function answer({ method, path, headers, bytes, body }) {
    const call = `${method} ${path}`
    const keyed = call === 'GET /cages/key' && headers['api-key'] === apiKey
    if (keyed || (call === 'GET /keys' && headers['x-evervault-app-id'] === appId))
      return json(200, {
        teamUuid: 'team_0123456789ab',
        appUuid: appId,
        ecdhP256Key: publicKey.toString('base64'),
      })
    if (headers.authorization !== `Basic ${Buffer.from(`${appId}:${apiKey}`).toString('base64')}`)
      return problem(401, 'unauthorized', 'The request cannot be authenticated.')

    if (headers['content-type'] === 'application/octet-stream') return file(call, bytes)
    const root = readNode(body || '{}')
    if (!root) return invalid('', 'The body is not JSON')
    const data = JSON.parse(printNode(root))
    const [, name] = /^POST \/functions\/([^/]+)\/runs$/.exec(call) ?? []
    const [, id] = /^(?:GET|PATCH|DELETE) \/relays\/([^/]+)$/.exec(call) ?? []
    if (name) return run(name, root)
    if (id) return relay(method, id, data)
    if (call === 'POST /encrypt') return tree(encrypt(root))
    if (call === 'POST /decrypt') return (await decrypt(root)) ? tree(root) : undecryptable()
    if (call === `POST ${inspectPath}`) return inspect(data)
    if (call === 'GET /relays') return json(200, { data: [...relays.values()] })
    if (call !== 'POST /relays') return notFound()
    if (typeof data.destinationDomain !== 'string')
      return invalid('/destinationDomain', 'A destination is required')
    return routeFault(data.routes) ?? json(201, addRelay({ ...data, id: undefined }))
  }

  return { answer, relays, addRelay, seal, open, privateKey: secret }
}
