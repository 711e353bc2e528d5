import type { X509Certificate } from 'node:crypto'
import { once } from 'node:events'
import { get, type IncomingMessage } from 'node:http'
import { isIP } from 'node:net'
import { connect, type TLSSocket } from 'node:tls'
import { cancelled, SealbenchError } from '../../shared/errors'
import { readStream } from '../input/read'
import type { Work } from '../work'
import { documentIn, type Evidence, MAX_ATTESTATION_BYTES, readEvidence } from './input'

const ENDPOINT = '/.well-known/attestation'
const TIME_LIMIT_MS = 15_000

export interface LiveEvidence extends Required<Evidence> {
  host: string
  warnings: string[]
}

/** A name, with or without a port, or an https address. */
export function parseHost(given: string): URL {
  const text = given.trim()
  try {
    const url = new URL(text.includes('://') ? text : `https://${text}`)
    if (url.protocol === 'https:' && !url.username && !url.password) return new URL(url.origin)
  } catch {
    // Refused below.
  }
  throw new SealbenchError('usage/host', 'That is not a host that can be attested.', {
    hint: 'Give a name, such as my-enclave.app-0123456789ab.enclave.evervault.com, or an https:// address.',
  })
}

/**
 * A host's document, with the certificate of the very connection that brought it. The connection is our own, and
 * never resumed, because `fetch` does not show a server's certificate. Nothing secret is sent.
 */
export async function fetchEvidence(
  given: string,
  work: Work,
  timeLimitMs = TIME_LIMIT_MS,
): Promise<LiveEvidence> {
  const { host, hostname, port } = parseHost(given)
  const name = hostname.replace(/^\[|\]$/g, '')
  if (work.signal.aborted) throw cancelled()
  work.report({ stage: `Asking ${host}` })
  // It is the attestation that vouches for the key. Older enclaves have no public certificate.
  const socket = connect({
    host: name,
    port: Number(port || 443),
    servername: isIP(name) ? undefined : name,
    rejectUnauthorized: false,
  })
  let stopped: SealbenchError | undefined
  const stop = (reason: SealbenchError): void => void socket.destroy((stopped = reason))
  const cancel = (): void => stop(cancelled())
  const late = new SealbenchError('service/timeout', `${host} did not answer within ${timeLimitMs / 1000} s.`)
  const deadline = setTimeout(stop, timeLimitMs, late)
  work.signal.addEventListener('abort', cancel)
  try {
    await once(socket, 'secureConnect')
    const certificate = socket.getPeerX509Certificate() as X509Certificate
    const warnings = socket.authorized ? [] : [untrusted(host, socket)]
    const document = await askEndpoint(socket, host).catch((error: unknown) => {
      const carried = documentIn(certificate)
      if (!carried || work.signal.aborted) throw error
      return carried
    })
    return { document, certificate, host, warnings }
  } catch (error) {
    if (stopped || error instanceof SealbenchError) throw stopped ?? error
    const reason = (error as NodeJS.ErrnoException).code ?? 'the connection failed'
    throw new SealbenchError('service/unreachable', `Cannot reach ${host} over TLS: ${reason}.`, {
      hint: 'Check the name. The connection is made directly, never through a proxy.',
    })
  } finally {
    clearTimeout(deadline)
    work.signal.removeEventListener('abort', cancel)
    socket.destroy()
  }
}

async function askEndpoint(socket: TLSSocket, host: string): Promise<Buffer> {
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    const headers = { host, accept: 'application/json' }
    get({ createConnection: () => socket, path: ENDPOINT, headers }, resolve).on('error', reject)
  })
  const none = (why: string): SealbenchError =>
    new SealbenchError(
      'service/no-attestation',
      `${host} gave no attestation document: ${ENDPOINT} ${why}.`,
      {
        hint: 'Check that it is an Evervault Enclave. Redirects are not followed.',
      },
    )
  if (response.statusCode !== 200) throw none(`answered HTTP ${response.statusCode}`)
  try {
    return (await readEvidence(await readStream(response, MAX_ATTESTATION_BYTES))).document
  } catch (error) {
    throw error instanceof SealbenchError ? none('answered with something else') : error
  }
}

function untrusted(host: string, { authorizationError }: TLSSocket): string {
  return `An ordinary TLS client would not trust the certificate of ${host} (${String(authorizationError)}). Its issuer, dates and name are not judged here.`
}
