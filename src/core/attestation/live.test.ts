import { expect, it, onTestFinished } from 'vitest'
import { UNWATCHED } from '../work'
import { fetchEvidence, parseHost } from './live'
import { makeEnclave, serveEnclave } from './testing/enclave'
import { verifyAttestation } from './verify'

const enclave = await makeEnclave()

async function serve(...parameters) {
  const server = await serveEnclave(...parameters)
  onTestFinished(server.close)
  return server.host
}

const attest = async (host, { root }) => verifyAttestation(await fetchEvidence(host, UNWATCHED), { root })

it('binds the document to the connection, every time it is asked', async () => {
  const host = await serve(enclave)
  for (const target of [host, `https://${host}/any/path`]) {
    const report = await attest(target, enclave)
    expect([report.valid, report.historical, report.checks[5].status]).toEqual([true, false, 'passed'])
  }
  expect((await fetchEvidence(host, UNWATCHED)).warnings[0]).toContain('would not trust')
})

it('catches a server that replays a genuine document', async () => {
  const host = await serve(await makeEnclave(), (response) => response.end(enclave.json))
  expect((await attest(host, enclave)).failing).toBe('binding')
})

it('takes no certificate from the reply', async () => {
  const genuine = await makeEnclave({ inName: true })
  const host = await serve(enclave, (response) => response.end(genuine.certificate.toString()))
  expect((await attest(host, genuine)).failing).toBe('binding')
})

it('reads the document in the certificate of a host with no endpoint', async () => {
  const older = await makeEnclave({ inName: true })
  const host = await serve(older, (response) => response.writeHead(404).end())
  expect((await attest(host, older)).valid).toBe(true)
})

it.each([
  [
    'a redirect',
    (response) => response.writeHead(302, { location: '/other' }).end(),
    'service/no-attestation',
  ],
  ['a web page', (response) => response.end('<html></html>'), 'service/no-attestation'],
  ['a flood', (response) => response.write(Buffer.alloc(2 ** 21)), 'service/no-attestation'],
  ['a cut', (response) => response.destroy(), 'service/unreachable'],
  ['a cut midway', (response) => response.write('{', () => response.destroy()), 'service/unreachable'],
])('reports %s', async (_, answer, code) => {
  await expect(fetchEvidence(await serve(enclave, answer), UNWATCHED)).rejects.toMatchObject({ code })
})

it('gives up on silence, and can be cancelled', async () => {
  const job = new AbortController()
  const silent = await serve(enclave, (response) => response.write('{'))
  await expect(fetchEvidence(silent, UNWATCHED, 200)).rejects.toMatchObject({ code: 'service/timeout' })
  const host = await serve(enclave, () => job.abort())
  await expect(fetchEvidence(host, { ...UNWATCHED, signal: job.signal })).rejects.toMatchObject({
    code: 'work/cancelled',
  })
})

it.each(['http://a.example', 'user:password@a.example', 'a b', ''])('takes %j for no host', (text) => {
  expect(() => parseHost(text)).toThrow(expect.objectContaining({ code: 'usage/host' }))
})
