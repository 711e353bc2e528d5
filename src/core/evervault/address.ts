import { SealbenchError } from '../../shared/errors'

export const DEFAULT_API_URL = 'https://api.evervault.com'

/** `URL` has already turned every spelling of an IPv4 address into four decimal numbers. */
export function isLoopback({ hostname }: URL): boolean {
  return hostname === 'localhost' || hostname === '[::1]' || /^127(\.\d+){3}$/.test(hostname)
}

/** The address that calls are appended to. Throws on one that a key must not be sent to. */
export function apiBase(apiUrl: string = DEFAULT_API_URL): string {
  const url = parse(apiUrl.trim() || DEFAULT_API_URL)
  if (url.protocol === 'http:' && !isLoopback(url)) {
    throw new SealbenchError('key/insecure-url', `The API key is not sent to ${url.host} over plain HTTP.`, {
      hint: 'Use https://. Plain HTTP is allowed only to this machine.',
    })
  }
  return url.origin + url.pathname.replace(/\/$/, '')
}

function parse(text: string): URL {
  try {
    const url = new URL(text)
    if (/^https?:$/.test(url.protocol) && !(url.username || url.password || url.search || url.hash))
      return url
  } catch {
    // Refused below, without the text, which may be a key pasted into the wrong place.
  }
  throw new SealbenchError('key/invalid-url', 'The Evervault API URL is not a plain https:// address.', {
    hint: `It looks like ${DEFAULT_API_URL}, with no user name and no query.`,
  })
}
