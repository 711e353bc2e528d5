// Both proxies run in a process of their own. The client and the upstream are bare sockets in this one, so that
// the proxy is what limits the rate.
import { type ChildProcess, spawn } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { type AddressInfo, connect, createServer, type Socket } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { type Row, timeInTurns } from './measure'

const CONNECTIONS = 16
const REQUESTS = 4000
const BODY_BYTES = 2048
const CARD = '4242424242424242'

const PASS_THROUGH = `
const http = require('node:http')
const agent = new http.Agent({ keepAlive: true })
const server = http.createServer((request, response) => {
  const { method, url: path, headers } = request
  request.pipe(http.request({ agent, host: '127.0.0.1', port: process.argv[1], method, path, headers }, (reply) => {
    response.writeHead(reply.statusCode, reply.headers)
    reply.pipe(response)
  }))
})
server.listen(0, '127.0.0.1', () => console.log('http://127.0.0.1:' + server.address().port))`

const RELAY = {
  destinationDomain: 'api.example.com',
  encryptEmptyStrings: true,
  authentication: null,
  routes: [
    {
      method: 'POST',
      path: '/checkout',
      request: [
        {
          action: 'encrypt',
          selections: ['$.card.number', '$.card.cvc', '$.customer.email'].map((selector) => ({
            type: 'json',
            selector,
          })),
        },
      ],
      response: [],
    },
  ],
}

/** An order of some 130 short values, which is harder to parse than one long string. */
function order(): string {
  const body = {
    card: { number: CARD, cvc: '123' },
    customer: { email: 'ann@example.com' },
    items: [] as object[],
  }
  for (let line = 1; JSON.stringify(body).length < BODY_BYTES; line++)
    body.items.push({ sku: `SKU-${1000 + line}`, title: `Article ${line}`, quantity: line, price: 1999 })
  return JSON.stringify(body)
}

/** Calls back with each whole message that arrives. */
function onMessage(socket: Socket, handle: (message: string) => void): void {
  let pending = ''
  socket
    .setNoDelay()
    .setEncoding('latin1')
    .on('error', () => {})
  socket.on('data', (chunk: string) => {
    pending += chunk
    const headEnd = pending.indexOf('\r\n\r\n')
    const length = Number(/content-length: (\d+)/i.exec(pending)?.[1] ?? NaN)
    if (headEnd < 0 || !(pending.length >= headEnd + 4 + length)) return
    const message = pending
    pending = ''
    handle(message)
  })
}

async function load(port: number, body: string): Promise<void> {
  const request = `POST /checkout HTTP/1.1\r\nHost: 127.0.0.1:${port}\r\nContent-Type: application/json\r\nContent-Length: ${body.length}\r\n\r\n${body}`
  const connection = (): Promise<void> =>
    new Promise((resolve, reject) => {
      const socket = connect(port, '127.0.0.1')
      let left = REQUESTS / CONNECTIONS
      onMessage(socket, (reply) => {
        if (!reply.startsWith('HTTP/1.1 200')) socket.destroy()
        else if (--left > 0) socket.write(request)
        else socket.end()
      })
      socket.on('close', () => (left === 0 ? resolve() : reject(new Error('A request failed.'))))
      socket.write(request)
    })
  await Promise.all(Array.from({ length: CONNECTIONS }, connection))
}

export async function measure(): Promise<Row[]> {
  const arrived = { clear: 0, encrypted: 0 }
  const upstream = createServer((socket) =>
    onMessage(socket, (request) => {
      arrived[request.includes(CARD) || request.split('"ev:').length !== 4 ? 'clear' : 'encrypted']++
      socket.write(
        'HTTP/1.1 200 OK\r\nContent-Type: application/json\r\nContent-Length: 11\r\n\r\n{"ok":true}',
      )
    }),
  )
  await once(upstream.listen(0, '127.0.0.1'), 'listening')
  const { port } = upstream.address() as AddressInfo

  const home = mkdtempSync(join(tmpdir(), 'sealbench-bench-'))
  const children: ChildProcess[] = []
  const start = async (...parameters: string[]): Promise<number> => {
    const env = {
      SEALBENCH_HOME: home,
      SEALBENCH_KEYCHAIN: 'off',
      SEALBENCH_SANDBOX_KEY: `00${randomBytes(31).toString('hex')}`,
    }
    const child = spawn(process.execPath, parameters, { env, stdio: ['ignore', 'pipe', 'inherit'] })
    children.push(child)
    const [line] = (await once(child.stdout, 'data', { signal: AbortSignal.timeout(30_000) })) as [Buffer]
    return Number(/127\.0\.0\.1:(\d+)/.exec(String(line))?.[1])
  }
  try {
    const file = join(home, 'relay.json')
    writeFileSync(file, JSON.stringify(RELAY))
    const ports = [
      await start(
        'out/cli/sealbench.js',
        'relay',
        'serve',
        file,
        '--port',
        '0',
        '--upstream',
        `http://127.0.0.1:${port}`,
      ),
      await start('-e', PASS_THROUGH, String(port)),
    ]
    const body = order()
    const times = await timeInTurns(11, ...ports.map((each) => () => load(each, body)))
    const [ours = NaN, plain = NaN] = times.map((milliseconds) => (REQUESTS / milliseconds) * 1000)
    return [
      {
        work: 'The local proxy, encrypting three fields of 2 kB bodies, against a plain Node pass-through',
        measured: `${ours.toFixed(0)} against ${plain.toFixed(0)} requests a second: ${(ours / plain).toFixed(2)} times`,
        target: 'at least 0.5 times',
        holds: ours >= plain / 2 && arrived.encrypted === arrived.clear,
      },
    ]
  } finally {
    for (const child of children) child.kill()
    upstream.close()
    rmSync(home, { recursive: true, force: true })
  }
}
