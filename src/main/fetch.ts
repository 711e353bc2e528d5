import { net, session, type Session } from 'electron'
import { readStream } from '../core/input/read'
import { MAX_TOKEN_TEXT_BYTES } from '../shared/limits'

const idle: Session[] = []
let sessions = 0

/** Chromium's network stack, which knows the system's proxies and certificates. */
export const chromiumFetch: typeof fetch = (input, init) => {
  const target = input instanceof URL ? input.href : input
  const once = new Headers(init?.headers).get('connection') === 'close'
  return once ? fetchOnNewConnection(target, init) : net.fetch(target, init)
}

/**
 * On a connection that it has used before, Chromium silently sends a request again after a cut or a 408.
 * One that must not happen twice therefore gets a session to itself, with no connection open.
 */
async function fetchOnNewConnection(target: string | Request, init?: RequestInit): Promise<Response> {
  const own = idle.pop() ?? session.fromPartition(`once-${sessions++}`, { cache: false })
  try {
    await own.closeAllConnections()
    const response = await own.fetch(target, init)
    const body = response.body && (await readStream(response.body, MAX_TOKEN_TEXT_BYTES))
    return new Response(body?.length ? body : null, { status: response.status, headers: response.headers })
  } finally {
    idle.push(own)
  }
}
