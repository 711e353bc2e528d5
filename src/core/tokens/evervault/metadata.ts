import { decode, encode } from '@msgpack/msgpack'

/** The number that Evervault's JavaScript SDKs give themselves. */
const JAVASCRIPT_PRODUCER = 5

export interface Metadata {
  role?: string
  producer?: number
  /** Unix seconds. */
  encryptedAt?: number
}

/** The length-prefixed map that goes in front of the value. */
export function encodeMetadata(role: string | undefined, encryptedAt: number): Buffer {
  const map = encode({ ...(role && { dr: role }), eo: JAVASCRIPT_PRODUCER, et: encryptedAt })
  const length = Buffer.alloc(2)
  length.writeUInt16LE(map.length)
  return Buffer.concat([length, map])
}

export function splitMetadata(message: Buffer): { metadata: Metadata; value: Buffer } {
  const end = 2 + message.readUInt16LE()
  const { dr, eo, et } = decode(message.subarray(2, end)) as Record<string, unknown>
  return {
    metadata: {
      role: typeof dr === 'string' ? dr : undefined,
      producer: typeof eo === 'number' ? eo : undefined,
      encryptedAt: typeof et === 'number' ? et : undefined,
    },
    value: message.subarray(end),
  }
}
