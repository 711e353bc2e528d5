import type { TokenFacts, TokenSegment } from '../../../shared/tokens'
import { attempt } from '../damage'
import type { BinaryKind, Explanation } from '../kind'
import { brokenSegment, exactLength, segment } from '../parts'
import { type EsdkMessage, type EsdkPart, parseEsdkMessage } from './esdk-header'

const PARTS: Record<EsdkPart, [label: string, explanation: string]> = {
  suite: ['version and suite', 'The message format, the cipher, and whether it is signed.'],
  'message id': ['message id', 'Random. The content key is derived with it.'],
  context: ['context', 'Names and values in clear. Decryption fails if they are changed.'],
  keys: ['wrapped keys', 'The data key, once for each key that may open the message, with that key’s name.'],
  header: ['rest of header', 'The frame length, any key commitment, and a tag over the header.'],
  body: ['frames', 'The value under AES-GCM, each frame with its length and tag.'],
  signature: ['signature', 'ECDSA over the message. It is checked on decryption, not here.'],
}

function dissect(token: string): { message: Partial<EsdkMessage>; segments: TokenSegment[] } {
  const bytes = Buffer.from(token, 'base64')
  const message: Partial<EsdkMessage> = {}
  const segments: TokenSegment[] = []
  let offset = 0
  const { fault } = attempt(() =>
    parseEsdkMessage(bytes, (part, end, known) => {
      Object.assign(message, known)
      segments.push(...segment(bytes.subarray(offset, end), ...PARTS[part]))
      offset = end
    }),
  )
  if (fault) segments.push(...brokenSegment(bytes.subarray(offset), fault.message))
  return { message, segments }
}

function keyNames({ keys = [] }: Partial<EsdkMessage>): string[] {
  return keys.map(({ arn, name, providerId }) => arn ?? (name ? `${providerId}/${name}` : providerId))
}

function facts(token: string): TokenFacts {
  const { message } = dissect(token)
  const keys = keyNames(message)
  return {
    version: message.version?.toString(),
    suite: message.suiteId === undefined ? undefined : `0x${message.suiteId.toString(16).padStart(4, '0')}`,
    cipher: message.cipher,
    signature: message.signature,
    messageId: message.messageId?.toString('hex'),
    key: keys[0],
    keys,
    keyArns: message.keys?.flatMap(({ arn }) => arn ?? []),
    context: message.context && Object.fromEntries(message.context),
    frameLength: message.frameLength,
    plaintextBytes: message.plaintextLength,
  }
}

function explain(token: string): Explanation {
  const { message, segments } = dissect(token)
  const context = (message.context ?? []).filter(([name]) => name !== 'aws-crypto-public-key')
  return {
    segments,
    givesAway: [
      ...(message.plaintextLength === undefined ? [] : [exactLength(message.plaintextLength)]),
      ...keyNames(message)
        .slice(0, 10)
        .map((name) => `It is encrypted for the key ${name}.`),
      ...context.slice(0, 20).map(([name, value]) => `Its context has ${name} = ${value}.`),
    ],
  }
}

export const esdkKind: BinaryKind = {
  id: 'aws-esdk',
  magic: String.raw`\x02[\x04\x05]\x78|\x01\x80[\x00-\x03][\x14\x46\x78]`,
  check: (bytes) => Boolean(parseEsdkMessage(bytes)),
  facts,
  explain,
}
