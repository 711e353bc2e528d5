import { ByteReader } from '../byte-reader'
import { damaged } from '../damage'
import { GCM_NONCE_BYTES, GCM_TAG_BYTES } from '../gcm'

export interface Suite {
  version: 1 | 2
  cipher: string
  signature?: string
}

export const SUITES = new Map<number, Suite>([
  [0x0578, { version: 2, cipher: 'AES-256-GCM, HKDF-SHA512, key commitment', signature: 'ECDSA P-384' }],
  [0x0478, { version: 2, cipher: 'AES-256-GCM, HKDF-SHA512, key commitment' }],
  [0x0378, { version: 1, cipher: 'AES-256-GCM, HKDF-SHA384', signature: 'ECDSA P-384' }],
  [0x0346, { version: 1, cipher: 'AES-192-GCM, HKDF-SHA384', signature: 'ECDSA P-384' }],
  [0x0214, { version: 1, cipher: 'AES-128-GCM, HKDF-SHA256', signature: 'ECDSA P-256' }],
  [0x0178, { version: 1, cipher: 'AES-256-GCM, HKDF-SHA256' }],
  [0x0146, { version: 1, cipher: 'AES-192-GCM, HKDF-SHA256' }],
  [0x0114, { version: 1, cipher: 'AES-128-GCM, HKDF-SHA256' }],
  [0x0078, { version: 1, cipher: 'AES-256-GCM' }],
  [0x0046, { version: 1, cipher: 'AES-192-GCM' }],
  [0x0014, { version: 1, cipher: 'AES-128-GCM' }],
])

export interface WrappedKey {
  providerId: string
  providerInfo: Buffer
  wrapped: Buffer
  arn?: string
  /** The key's name in a raw AES keyring. */
  name?: string
}

export type EsdkPart = 'suite' | 'message id' | 'context' | 'keys' | 'header' | 'body' | 'signature'

/** All that an Encryption SDK message shows without a key. None of it is authentic until it is decrypted. */
export interface EsdkMessage extends Suite {
  suiteId: number
  messageId: Buffer
  context: [name: string, value: string][]
  keys: WrappedKey[]
  /** Zero where the body is not framed. */
  frameLength: number
  commitment?: Buffer
  /** Without the header's own nonce and tag. */
  headerLength: number
  plaintextLength: number
}

const FRAMED = 2
const FINAL_FRAME = 0xffffffff
/** A raw AES keyring follows the key's name with its tag length, its nonce length and the nonce. */
const RAW_AES_SUFFIX = Buffer.from('000000800000000c', 'hex')

/** `onPart` hears where each part ends, and what is known by then, so that a cut message can still be described. */
export function parseEsdkMessage(
  bytes: Buffer,
  onPart: (part: EsdkPart, end: number, known: Partial<EsdkMessage>) => void = () => {},
): EsdkMessage {
  const reader = new ByteReader(bytes, 'Encryption SDK message')
  const read = <Known extends Partial<EsdkMessage>>(part: EsdkPart, known: Known): Known => {
    onPart(part, reader.offset, known)
    return known
  }
  const suite = read('suite', readSuite(reader))
  const message = {
    ...suite,
    ...read('message id', { messageId: reader.take(suite.version === 2 ? 32 : 16, 'message id') }),
    ...read('context', { context: readContext(reader.field('encryption context')) }),
    ...read('keys', { keys: readKeys(reader) }),
    ...read('header', readRestOfHeader(reader, suite)),
  }
  const body = read('body', { plaintextLength: skipBody(reader, message.frameLength) })
  if (suite.signature) {
    reader.field('signature')
    read('signature', {})
  }
  if (reader.remaining > 0)
    throw damaged(`Other bytes follow this message, which ends at byte ${reader.offset}.`)
  return { ...message, ...body }
}

function readSuite(reader: ByteReader): Suite & { suiteId: number } {
  const version = reader.integer(1, 'version')
  if (version !== 2 && (version !== 1 || reader.integer(1, 'type') !== 0x80))
    throw damaged('This does not start with a version of the Encryption SDK’s format.')
  const suiteId = reader.integer(2, 'algorithm suite')
  const suite = SUITES.get(suiteId)
  if (suite?.version !== version) throw damaged('This message names an algorithm suite that does not exist.')
  return { ...suite, suiteId }
}

function readContext(field: Buffer): EsdkMessage['context'] {
  if (field.length === 0) return []
  const reader = new ByteReader(field, 'encryption context')
  return Array.from({ length: reader.integer(2, 'count') }, () => [
    reader.field('names').toString(),
    reader.field('values').toString(),
  ])
}

function readKeys(reader: ByteReader): WrappedKey[] {
  const count = reader.integer(2, 'key list')
  if (count === 0) throw damaged('This message lists no key.')
  return Array.from({ length: count }, () => {
    const providerId = reader.field('key list').toString()
    const providerInfo = reader.field('key list')
    const key = { providerId, providerInfo, wrapped: reader.field('key list') }
    if (providerId === 'aws-kms') return { ...key, arn: providerInfo.toString() }
    const nameEnd = -RAW_AES_SUFFIX.length - GCM_NONCE_BYTES
    const rawAes = providerInfo.subarray(nameEnd, -GCM_NONCE_BYTES).equals(RAW_AES_SUFFIX)
    return rawAes ? { ...key, name: providerInfo.subarray(0, nameEnd).toString() } : key
  })
}

function readRestOfHeader(
  reader: ByteReader,
  { version }: Suite,
): Pick<EsdkMessage, 'frameLength' | 'commitment' | 'headerLength'> {
  const contentType = reader.integer(1, 'header')
  if (version === 1) reader.take(5, 'header')
  const frameLength = reader.integer(4, 'header')
  if (contentType !== (frameLength > 0 ? FRAMED : 1))
    throw damaged(`This message’s content type and frame length, before byte ${reader.offset}, do not agree.`)
  const commitment = version === 2 ? reader.take(32, 'key commitment') : undefined
  const headerLength = reader.offset
  reader.take((version === 1 ? GCM_NONCE_BYTES : 0) + GCM_TAG_BYTES, 'header tag')
  return { frameLength, commitment, headerLength }
}

/** Returns the length of the plaintext. */
function skipBody(reader: ByteReader, frameLength: number): number {
  if (frameLength === 0) {
    reader.take(GCM_NONCE_BYTES, 'body')
    const length = Number(reader.take(8, 'body').readBigUInt64BE())
    reader.take(length + GCM_TAG_BYTES, 'body')
    return length
  }
  let length = 0
  for (; reader.integer(4, 'frames') !== FINAL_FRAME; length += frameLength)
    reader.take(GCM_NONCE_BYTES + frameLength + GCM_TAG_BYTES, 'frames')
  reader.take(4 + GCM_NONCE_BYTES, 'last frame')
  const last = reader.integer(4, 'last frame')
  reader.take(last + GCM_TAG_BYTES, 'last frame')
  return length + last
}
