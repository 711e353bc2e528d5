import { randomBytes } from 'node:crypto'
import { ByteReader } from '../byte-reader'
import { damaged } from '../damage'
import { GCM_NONCE_BYTES, GCM_TAG_BYTES, openGcm, sealGcm } from '../gcm'

export const ENVELOPE_MAGIC = Buffer.of(0xc0, 0x01)

/** What pydantic-encryption writes for AWS from 0.11.0: a data key that KMS wrapped, and the value under it. */
export interface Envelope {
  wrappedKey: Buffer
  nonce: Buffer
  /** The ciphertext and its tag. */
  body: Buffer
}

export function sealEnvelope(
  dataKey: Buffer,
  wrappedKey: Buffer,
  message: Buffer,
  nonce: Buffer = randomBytes(GCM_NONCE_BYTES),
): Buffer {
  const length = Buffer.alloc(2)
  length.writeUInt16BE(wrappedKey.length)
  return Buffer.concat([ENVELOPE_MAGIC, length, wrappedKey, nonce, sealGcm(dataKey, nonce, message)])
}

export function parseEnvelope(bytes: Buffer): Envelope {
  const reader = new ByteReader(bytes, 'envelope')
  if (!reader.take(2, 'marker').equals(ENVELOPE_MAGIC)) throw damaged('This does not start with C0 01.')
  return {
    wrappedKey: reader.field('wrapped key'),
    nonce: reader.take(GCM_NONCE_BYTES, 'nonce'),
    body: reader.take(Math.max(GCM_TAG_BYTES, reader.remaining), 'ciphertext and tag'),
  }
}

/** Undefined where the envelope is not authentic under this data key. */
export function openEnvelope(dataKey: Buffer, { nonce, body }: Envelope): Buffer | undefined {
  return openGcm(dataKey, nonce, body)
}
