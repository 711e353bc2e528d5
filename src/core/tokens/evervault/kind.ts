import { SealbenchError } from '../../../shared/errors'
import type { TokenDescription, TokenSegment } from '../../../shared/tokens'
import type { FoundToken, TokenKind } from '../kind'
import { CURVE_LABELS } from './curves'
import { isEvervaultToken, parseEvervaultToken, VERSIONS } from './format'

/** Wider than a token: it may be percent-encoded, or have had each `+` turned into a space by a form decoder. */
const COLON = '(?::|%3[Aa])'
const DIGIT = '(?:[A-Za-z0-9+/ ]|%2[BFbf])'
const CANDIDATE = new RegExp(
  `ev${COLON}(?:\\w{4,7}${COLON}){0,3}${DIGIT}{16}${COLON}${DIGIT}{44}${COLON}[A-Za-z0-9+/ =%]*?${COLON}(?:\\$|%24)`,
  'g',
)

function find(text: string): FoundToken[] {
  if (isEvervaultToken(text)) return [{ kind: 'evervault', token: text, start: 0, end: text.length }]
  const found: FoundToken[] = []
  for (const { 0: spelled, index } of text.matchAll(CANDIDATE)) {
    const token = spelled
      .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
      .replaceAll(' ', '+')
    if (isEvervaultToken(token))
      found.push({ kind: 'evervault', token, start: index, end: index + spelled.length })
  }
  return found
}

function describe(text: string): TokenDescription {
  const token = parseEvervaultToken(text)
  if (!token) throw new SealbenchError('token/damaged', 'This is not a whole Evervault token.')
  const version = VERSIONS[token.tag]
  const curve = CURVE_LABELS[version.curve]
  const segments: TokenSegment[] = [
    token.debug
      ? {
          text: 'ev:debug',
          label: 'sandbox token',
          explanation: 'The debug marker: this is not production data.',
        }
      : { text: 'ev', label: 'Evervault token', explanation: 'The prefix of every Evervault token.' },
    {
      text: token.tag,
      label: 'version and curve',
      explanation: `Version ${version.name}: key agreement on ${curve}, then AES-256-GCM.`,
    },
    {
      text: token.type ?? '',
      label: 'type',
      explanation: 'The type that decryption restores. Anyone can read it.',
    },
    {
      text: token.nonce,
      label: 'nonce, 12 bytes',
      explanation: 'Random, so equal values give different tokens.',
    },
    {
      text: token.ephemeralKey,
      label: 'ephemeral key, 33 bytes',
      explanation: 'The sender’s short-lived public key. Tokens made together share it.',
    },
    {
      text: token.body,
      label: 'ciphertext and tag',
      explanation: `The value${version.metadata ? ', its role and its time' : ''}, then a 16-byte tag that shows any change.`,
    },
  ]
  return {
    kind: 'evervault',
    summary: `Evervault · ${curve} · ${token.type ?? 'string'}`,
    segments: segments.filter((segment) => segment.text !== ''),
  }
}

export const evervaultKind: TokenKind = { id: 'evervault', find, describe }
