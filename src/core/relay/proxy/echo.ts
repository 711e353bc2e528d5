import type { IncomingMessage, ServerResponse } from 'node:http'

const MIRRORED = ['content-type', 'content-encoding', 'content-length']

/**
 * Stands in for the destination. A body comes back as it arrived, so that a route's response action has the same
 * fields to work on. Without one, the request is described.
 */
export function echo(request: IncomingMessage, response: ServerResponse): void {
  const { method, url, headers } = request
  // What comes back is whatever was sent, so a browser must never run it.
  response.setHeader('Content-Security-Policy', "sandbox; default-src 'none'")
  response.setHeader('X-Content-Type-Options', 'nosniff')
  if (!headers['transfer-encoding'] && Number(headers['content-length'] ?? 0) === 0) {
    response.setHeader('Content-Type', 'application/json')
    response.end(`${JSON.stringify({ method, path: url, headers }, null, 2)}\n`)
    return
  }
  for (const name of MIRRORED) if (headers[name] !== undefined) response.setHeader(name, headers[name])
  request.pipe(response)
}
