import type { ScalarType } from '../../../shared/payload'
import type { TokenFacts } from '../../../shared/tokens'
import { plural } from '../../../shared/wording'
import { damage } from '../damage'
import type { Explanation, FoundToken, TextKind, Wrapper } from '../kind'
import { base64Bytes, brokenSegment, exactLength, matchAt, segment } from '../parts'
import { CURVE_LABELS } from './curves'
import {
  type EvervaultToken,
  parseEvervaultToken,
  TAG_BYTES,
  TAGS,
  VERSIONS,
  type VersionTag,
} from './format'

const HEADER = `ev:(debug:)?(?:(${TAGS}):)?(?:(string|number|boolean):)?`
/** A form decoder turns each `+` into a space. */
const DIGIT = '[A-Za-z0-9+/ ]'
const WHOLE = new RegExp(`${HEADER}${DIGIT}{16}:${DIGIT}{44}:${DIGIT}{22}${DIGIT}*={0,2}:\\$`, 'y')
/** Enough to tell a damaged token from a word that starts with `ev:`. It stops at the next token. */
const REMAINS = new RegExp(
  `ev:(?=(?:debug:)?(?:${TAGS}):[\\w+/:]{8}|(?:\\w{4,7}:){0,3}[\\w+/]{16}:A[\\w+/]{8})[^\\s"'\`,;|&<>()[\\]{}\\\\$]*?(?:\\$|(?=ev:\\w{4,5}:|[\\s"'\`,;|&<>()[\\]{}\\\\]|$))`,
  'y',
)
const LEADING_PARTS = new RegExp(`^${HEADER}`)
/** The length of the metadata in front of a value with no role, and what a role adds beside its own length. */
const METADATA_BYTES = 15
const ROLE_OVERHEAD = 4

/** The spaces were an accident, so a new token does not get them. */
const PLUS_AS_SPACE: Wrapper = { name: '+ turned into a space', wrap: (inner) => inner }

function read(text: string, start: number): FoundToken | undefined {
  const whole = matchAt(WHOLE, text, start)?.[0]
  const token = whole ?? matchAt(REMAINS, text, start)?.[0]
  if (!token) return undefined
  const found: FoundToken = { kind: 'evervault', token, start, end: start + token.length }
  if (!whole)
    return { ...found, damage: damage(`This Evervault token is not whole. ${dissect(token).fault}`) }
  return token.includes(' ')
    ? { ...found, token: token.replaceAll(' ', '+'), wrappers: [PLUS_AS_SPACE] }
    : found
}

type Dissected = EvervaultToken & { fault?: string; rest?: string }

/** The parts up to the first that is wrong. */
function dissect(text: string): Dissected {
  const whole = parseEvervaultToken(text)
  if (whole) return whole
  const [header = '', debug, tag = '', type] = LEADING_PARTS.exec(text) ?? []
  const token: Dissected = {
    debug: debug !== undefined,
    tag: tag as VersionTag,
    type: type as ScalarType | undefined,
    nonce: '',
    ephemeralKey: '',
    body: '',
  }
  let rest = text.slice(header.length)
  const parts = [
    ['nonce', 'nonce', 16, 16],
    ['ephemeralKey', 'ephemeral key', 44, 44],
    ['body', 'ciphertext', 22, Infinity],
  ] as const
  for (const [part, name, least, most] of parts) {
    const [content = ''] = rest.split(':', 1)
    if (!/^[A-Za-z0-9+/]*={0,2}$/.test(content))
      return { ...token, rest, fault: `Its ${name} is not base64.` }
    if (content.length < least || content.length > most) {
      const needed = least === most ? least : `${least} or more`
      return {
        ...token,
        rest,
        fault: `Its ${name} has ${plural(content.length, 'character')}, not ${needed}.`,
      }
    }
    token[part] = content
    rest = rest.slice(content.length + 1)
  }
  return { ...token, rest, fault: 'Its closing :$ is missing, so its ciphertext may be cut too.' }
}

function facts(text: string): TokenFacts {
  const { tag, type = 'string', debug, body, fault } = dissect(text)
  const { curve, metadata } = VERSIONS[tag]
  const sealed = fault ? undefined : base64Bytes(body) - TAG_BYTES
  const plaintextBytes = metadata ? undefined : sealed
  const spelled = type === 'boolean' && (plaintextBytes === 4 || plaintextBytes === 5)
  return {
    version: tag || 'untagged',
    curve: CURVE_LABELS[curve],
    type,
    debug,
    plaintextBytes,
    maxPlaintextBytes: metadata && sealed !== undefined ? Math.max(0, sealed - METADATA_BYTES) : undefined,
    booleanValue: spelled ? plaintextBytes === 4 : undefined,
  }
}

function givesAway(text: string): string[] {
  const { type, debug, plaintextBytes, maxPlaintextBytes: most, booleanValue } = facts(text)
  const sentences = [`The value is a ${type}.`]
  if (typeof booleanValue === 'boolean')
    sentences.push(
      `The value is ${booleanValue}: “true” has four bytes and “false” five, and the length shows.`,
    )
  else if (typeof plaintextBytes === 'number') sentences.push(exactLength(plaintextBytes))
  else if (type === 'boolean' && (most === 4 || most === 5))
    sentences.push(
      `The value is ${most === 4}: the length leaves no room for a role, and “true” is shorter than “false”.`,
    )
  else if (typeof most === 'number') {
    const withRole = `; with one, ${most - ROLE_OVERHEAD} less the length of the role’s name`
    sentences.push(
      `Without a role the value is ${plural(most, 'byte')} long${most > ROLE_OVERHEAD ? withRole : ''}.`,
    )
  }
  if (debug) sentences.push('It has the debug marker: it comes from a sandbox, not from production.')
  return sentences
}

function explain(text: string): Explanation {
  const token = dissect(text)
  const version = VERSIONS[token.tag]
  return {
    segments: [
      ...(token.debug
        ? segment('ev:debug', 'sandbox token', 'The debug marker: this is not production data.')
        : segment('ev', 'Evervault token', 'The prefix of every Evervault token.')),
      ...segment(
        token.tag,
        'version and curve',
        `Version ${version.name}: key agreement on ${CURVE_LABELS[version.curve]}, then AES-256-GCM.`,
      ),
      ...segment(token.type, 'type', 'The type that decryption restores. Anyone can read it.'),
      ...segment(token.nonce, 'nonce, 12 bytes', 'Random, so equal values give different tokens.'),
      ...segment(
        token.ephemeralKey,
        'ephemeral key, 33 bytes',
        'The sender’s short-lived public key. Tokens made together share it.',
      ),
      ...segment(
        token.body,
        'ciphertext and tag',
        `The value${version.metadata ? ', its role and its time' : ''}, then a 16-byte tag that shows any change.`,
      ),
      ...(token.fault ? brokenSegment(token.rest ?? '', token.fault) : []),
    ],
    givesAway: givesAway(text),
  }
}

export const evervaultKind: TextKind = { id: 'evervault', start: 'ev:', read, facts, explain }
