import { once } from 'node:events'
import { Agent, request } from 'node:http'
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { MAX_INPUT_BYTES } from '../../../shared/limits'
import { sandboxOpener, sandboxSealer } from '../../providers/sandbox'
import { testRuntime } from '../../testing/runtime'
import { findTokens } from '../../tokens/kinds'
import { UNWATCHED } from '../../work'
import { checkRelay } from '../check'
import { runProxy, send, startUpstream } from '../testing/http'
import { CARD, decrypt, encrypt, relayText, route } from '../testing/relays'
import { startProxy } from './server'
import { MAX_ENTRIES } from './traffic'

const JSON_TYPE = { 'content-type': 'application/json' }
const FORM_TYPE = { 'content-type': 'application/x-www-form-urlencoded' }
const PAY = [route('POST /pay', encrypt('$.cvc', '$.card', 'card[]', 'name', 'header:X-Ssn'))]

const openAll = (text) => sandboxOpener(testRuntime()).open(findTokens(text), UNWATCHED)
const valuesIn = async (text) => (await openAll(text)).map(({ value }) => value.text)
const seal = async (text, role) =>
  (await (await sandboxSealer(testRuntime())).seal([{ type: 'string', text, role }], UNWATCHED))[0]
const answerJson =
  (body, headers = {}) =>
  (_, response) =>
    response.writeHead(200, { ...JSON_TYPE, ...headers }).end(body)

describe('requests', () => {
  test('JSON changes only where it is selected, with the right length', async () => {
    const { call, received, upstream } = await runProxy(PAY)
    const body = `{"id":9007199254740993, "é":10.50,"card":"${CARD}","card":"5555", "cvc": null}`
    await call('/pay?a=%20', {
      body,
      headers: { ...JSON_TYPE, 'x-ssn': '078-05-1120', 'x-evervault-api-key': 'k' },
    })
    const [{ text, bytes, headers, url }] = received
    expect(text.replace(/ev:debug:[^"]+/g, 'T')).toBe(
      '{"id":9007199254740993, "é":10.50,"card":"T","card":"T", "cvc": null}',
    )
    expect(await valuesIn(text + headers['x-ssn'])).toEqual([CARD, '5555', '078-05-1120'])
    expect([url, headers.host, headers['content-length']]).toEqual([
      '/pay?a=%20',
      new URL(upstream.url).host,
      String(bytes.length),
    ])
    expect(headers['x-evervault-api-key']).toBeUndefined()
  })

  test('a form keeps its repeated names and its spelling', async () => {
    const { call, received } = await runProxy(PAY)
    await call('/pay', { body: `card[]=${CARD}&card%5B%5D=5+5&note=a%20b&cvc=1`, headers: FORM_TYPE })
    expect(await valuesIn(new URLSearchParams(received[0].text).getAll('card[]').join())).toEqual([
      CARD,
      '5 5',
    ])
    expect(received[0].text).toMatch(/&note=a%20b&cvc=1$/)
  })

  test("multipart from fetch is read by fetch again, with its file's bytes intact", async () => {
    const { proxy, received } = await runProxy(PAY)
    const file = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte))
    const form = new FormData()
    form.set('scan', new Blob([file]), 'scan.bin')
    form.set('name', 'Zoë 李')
    await fetch(`${proxy.url}/pay`, { method: 'POST', body: form })
    const arrived = await new Response(received[0].bytes, { headers: received[0].headers }).formData()
    expect(await valuesIn(arrived.get('name'))).toEqual(['Zoë 李'])
    expect(Buffer.from(await arrived.get('scan').arrayBuffer())).toEqual(file)

    form.set('name', new Blob(['Ann']), 'name.txt')
    expect((await fetch(`${proxy.url}/pay`, { method: 'POST', body: form })).status).toBe(415)
    expect(received).toHaveLength(1)
  })

  test.each([
    ['gzip', () => Buffer.from('H4sIAAAAAAAAA6tWSi5LVrJSMjQyVqoFADvyoGUNAAAA', 'base64')],
    ['deflate', deflateSync],
    ['deflate', deflateRawSync],
    ['br', brotliCompressSync],
    ['gzip, br', (text) => brotliCompressSync(gzipSync(text))],
  ])('%s is decompressed, even when it comes in chunks', async (encoding, compress) => {
    const { call, received } = await runProxy(PAY)
    const chunks = [...compress('{"cvc":"123"}')].map((byte) => Buffer.of(byte))
    await call('/pay', { chunks, headers: { ...JSON_TYPE, 'content-encoding': encoding } })
    const [{ text, headers }] = received
    expect(await valuesIn(JSON.parse(text).cvc)).toEqual(['123'])
    expect([headers['content-encoding'], headers['transfer-encoding']]).toEqual([undefined, undefined])
  })

  test.each([
    ['a byte order mark', Buffer.from('\ufeff{"cvc":"é"}'), 'utf8'],
    ['UTF-16', Buffer.from('\ufeff{"cvc":"é"}', 'utf16le'), 'utf16le'],
    ['Latin-1', Buffer.from('{"cvc":"é"}', 'latin1'), 'latin1'],
    ['an escaped name', Buffer.from('{"\\u0063vc":"é"}'), 'utf8'],
  ])('%s does not hide a field', async (_, body, encoding) => {
    const { call, received } = await runProxy(PAY)
    await call('/pay', { body, headers: { 'content-type': 'Application/Vnd.Shop+JSON; v=1' } })
    expect(await valuesIn(received[0].bytes.toString(encoding))).toEqual(['é'])
  })

  test('empty strings and roles follow the relay', async () => {
    const routes = [route('POST /pay', encrypt({ type: 'json', selector: '$.*', role: 'pci' }))]
    const { call, received, proxy } = await runProxy(routes)
    await call('/pay', { body: { a: '', b: 1 } })
    proxy.update(relayText(routes, { encryptEmptyStrings: false }))
    await call('/pay', { body: { a: '', b: 1 } })
    expect(await openAll(received[0].text)).toMatchObject([
      { value: { text: '' } },
      { value: { type: 'number' }, metadata: { role: 'pci' } },
    ])
    expect(JSON.parse(received[1].text).a).toBe('')
  })

  test('requests at once each get their own tokens, over connections that are kept', async () => {
    const { call, received } = await runProxy(PAY)
    const agent = new Agent({ keepAlive: true, maxSockets: 8 })
    onTestFinished(() => agent.destroy())
    await Promise.all(
      Array.from({ length: 64 }, (_, id) =>
        call(`/pay?${id}`, { agent, body: { card: Array(id % 4).fill(id) } }),
      ),
    )
    for (const { url, text } of received) {
      const id = url.slice(5)
      expect(await valuesIn(text)).toEqual(Array(id % 4).fill(id))
    }
    expect(new Set(received.map(({ port }) => port)).size).toBeLessThanOrEqual(8)
  })

  test('a connection that sat idle while the proxy was busy is not used again', async () => {
    const { call, received } = await runProxy(PAY)
    await call('/a')
    await call('/a')
    vi.setSystemTime(Date.now() + 60_000)
    onTestFinished(() => void vi.useRealTimers())
    await call('/a')
    expect(received.map(({ port }) => port === received[0].port)).toEqual([true, true, false])
  })
})

describe('refusals', () => {
  const zipped = { ...JSON_TYPE, 'content-encoding': 'gzip' }
  test.each([
    ['cut JSON', `{"card":"${CARD}"`, JSON_TYPE, 400],
    ['a comment', `{"card":1/*${CARD}*/}`, JSON_TYPE, 400],
    ['a second document', `{} {"card":"${CARD}"}`, JSON_TYPE, 400],
    ['deep nesting', `${'['.repeat(5000)}"${CARD}"`, JSON_TYPE, 400],
    ['false gzip', `{"card":"${CARD}"}`, zipped, 400],
    ['unlabelled gzip', gzipSync(`{"card":"${CARD}"}`), JSON_TYPE, 400],
    ['a gzip bomb', gzipSync(Buffer.alloc(MAX_INPUT_BYTES + 1, ' ')), zipped, 413],
    ['millions of values', gzipSync(`[${'1,'.repeat(2_000_000)}1]`), zipped, 413],
    ['a million fields', 'a=1&'.repeat(1_000_000), FORM_TYPE, 413],
    ['zstd', `{"card":"${CARD}"}`, { ...JSON_TYPE, 'content-encoding': 'zstd' }, 415],
    ['XML', `<card>${CARD}</card>`, { 'content-type': 'text/xml' }, 415],
    ['XML labelled a form', `<a card="${CARD}"/>`, FORM_TYPE, 415],
    ['JSON labelled text', `{"card":"${CARD}"}`, { 'content-type': 'text/plain' }, 415],
    ['open multipart', `--b\r\n\r\n${CARD}`, { 'content-type': 'multipart/form-data; boundary=b' }, 400],
    ['a foreign Host', '{}', { ...JSON_TYPE, host: 'other.example' }, 403],
  ])('%s is not forwarded', async (_, body, headers, status) => {
    const { call, received } = await runProxy(PAY)
    const reply = await call('/pay', { body, headers })
    expect([reply.status, received]).toEqual([status, []])
    expect(reply.text).toContain('Nothing was forwarded.')
    expect(reply.text).not.toContain(CARD)
    expect((await call('/pay', { body: {} })).status).toBe(200)
  })

  test('nothing in a request changes where it goes', async () => {
    const { proxy, received } = await runProxy([])
    const other = await startUpstream()
    const { host } = new URL(other.url)
    expect((await send(proxy.url, { path: `${other.url}/a` })).status).toBe(403)
    await send(proxy.url, { path: `//${host}/a` })
    const [refusal] = await once(request(proxy.url, { method: 'CONNECT', path: host }).end(), 'connect')
    expect([refusal.statusCode, other.received, received.map(({ url }) => url)]).toEqual([
      403,
      [],
      [`//${host}/a`],
    ])
  })

  test('an upstream that is down gives a 502 with the cause', async () => {
    const { call, upstream } = await runProxy(PAY)
    await upstream.close()
    for (const path of ['/pay', '/other']) {
      const { status, text } = await call(path, { body: { card: CARD } })
      expect([status, JSON.parse(text).error.message]).toEqual([
        502,
        expect.stringContaining('refused the connection'),
      ])
    }
  })

  test('it does not start on a busy port, a bad upstream or an unclear relay', async () => {
    const { proxy } = await runProxy([])
    const start = (options) => startProxy({ relay: relayText([]), port: 0, ...options }, testRuntime())
    await expect(start({ port: proxy.port })).rejects.toThrow(/in use/)
    await expect(start({ upstream: 'localhost:3000' })).rejects.toMatchObject({ code: 'usage/upstream' })
    await expect(start({ relay: relayText([route('post /pay')]) })).rejects.toMatchObject({
      code: 'input/relay-fault',
    })
    await proxy.close()
    await expect(start({ port: proxy.port, upstream: proxy.url })).rejects.toThrow(/the proxy itself/)
  })
})

describe('responses', () => {
  test('a compressed reply is decrypted, by role, and a foreign token stays', async () => {
    const [pci, plain] = [await seal(CARD, 'pci'), await seal('ann')]
    const foreign = `ev:QkTC:${'A'.repeat(16)}:${'A'.repeat(44)}:${'A'.repeat(40)}:$`
    const answer = answerJson(gzipSync(JSON.stringify([pci, plain, foreign])), {
      'content-encoding': 'gzip',
      'set-cookie': ['a=1', 'b=2'],
    })
    const { call } = await runProxy(
      [route('GET /**', [], decrypt({ type: 'json', selector: '$..*', role: 'pci' }))],
      { answer },
    )
    const { text, headers } = await call('/a', { method: 'GET' })
    expect(JSON.parse(text)).toEqual([CARD, plain, foreign])
    expect(headers).toMatchObject({ 'content-length': String(text.length), 'set-cookie': ['a=1', 'b=2'] })
  })

  test('a reply that cannot be read is withheld if it should be encrypted, and passed if decrypted', async () => {
    const routes = [route('ANY /e', [], encrypt('$.card')), route('ANY /d', [], decrypt('$.card'))]
    const { call } = await runProxy(routes, { answer: answerJson(`{"card":"${CARD}"`) })
    const withheld = await call('/e')
    expect([withheld.status, withheld.text.includes(CARD)]).toEqual([502, false])
    expect(await call('/d')).toMatchObject({ status: 200, text: `{"card":"${CARD}"` })
    expect((await call('/e', { method: 'HEAD' })).status).toBe(200)
  })

  test('unmatched traffic is streamed both ways, untouched', async () => {
    const { proxy, upstream } = await runProxy(PAY)
    upstream.server
      .removeAllListeners('request')
      .on('request', (incoming, response) => incoming.pipe(response.writeHead(418)))
    const outgoing = request(`${proxy.url}/other`, {
      method: 'DELETE',
      headers: { ...JSON_TYPE, 'transfer-encoding': 'chunked' },
    })
    outgoing.write(Buffer.of(0xff, 0, 1))
    const [reply] = await once(outgoing, 'response')
    expect([reply.statusCode, ...(await once(reply, 'data'))]).toEqual([418, Buffer.of(0xff, 0, 1)])
    outgoing.end()
    await once(reply, 'end')
  })

  test('a reply that breaks off is not passed for a whole one', async () => {
    const answer = (_, response) => response.write('part', () => response.destroy())
    await expect((await runProxy([], { answer })).call('/a')).rejects.toThrow()
  })

  test('the echo shows what the destination got, and lets the response action undo it', async () => {
    const { call } = await runProxy([route('POST /pay', encrypt('$.*'), decrypt('$.b'))], { echo: true })
    expect(JSON.parse((await call('/pay', { body: { a: CARD, b: 1 } })).text)).toEqual({
      a: expect.stringMatching(/^ev:debug:/),
      b: 1,
    })
    expect(JSON.parse((await call('/x?y', { method: 'GET' })).text)).toMatchObject({
      method: 'GET',
      path: '/x?y',
    })
  })
})

describe('traffic', () => {
  test('is masked, and feeds the leak check', async () => {
    const { call, proxy } = await runProxy(PAY, { answer: answerJson('{"iban":"DE89370400440532013000"}') })
    await call('/pay?ssn=078-05-1120', {
      body: { card: 'hunter2', email: 'ann@example.com', total: 12 },
      headers: { authorization: 'Bearer s3cret' },
    })
    await call(`/cards/${CARD}`, { body: { cvv: '737' } })
    await expect.poll(() => proxy.traffic.entries()).toHaveLength(2)
    const [entries, evidence] = [await proxy.traffic.entries(), await proxy.traffic.evidence()]
    expect(JSON.stringify([entries.map((entry) => ({ ...entry, at: 0 })), evidence])).not.toMatch(
      /4242|hunter2|ann@|078-05|s3cret|737|DE89/,
    )
    expect(entries).toMatchObject([
      { outcome: 'relayed', route: 0, encrypted: 1, status: 200 },
      { outcome: 'passed', path: '/cards/{card-number}' },
    ])
    expect(
      entries[0].request.map(({ selector, state, shown }) => `${selector} ${state} ${shown[0]}`),
    ).toEqual(['ssn clear •', '$.card encrypted •', '$.email clear •', '$.total clear 1'])
    expect(
      checkRelay(relayText(PAY), [evidence])
        .leaks.map(({ selector }) => selector)
        .sort(),
    ).toEqual(['$.cvv', '$.email', 'card-number', 'ssn'])
  })

  test('keeps only the latest', async () => {
    const { call, proxy } = await runProxy([])
    const agent = new Agent({ keepAlive: true })
    onTestFinished(() => agent.destroy())
    for (let count = 0; count < MAX_ENTRIES + 5; count++) await call('/a', { agent })
    await expect.poll(async () => (await proxy.traffic.entries())[0].id, { timeout: 10_000 }).toBe(6)
  }, 30_000)
})
