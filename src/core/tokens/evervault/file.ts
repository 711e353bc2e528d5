import { randomBytes } from 'node:crypto'
import CRC32 from 'crc-32'
import { CUT_SHORT_HINT, damaged } from '../damage'
import { openGcm, sealGcm } from '../gcm'
import { hashSecret, keyPair } from './curves'
import { NONCE_BYTES, TAG_BYTES, type Version, VERSIONS, type VersionTag } from './format'
import { deriveKey } from './open'

export const FILE_MAGIC = Buffer.from('%EVENC')
/** Where each part of the header starts. */
export const FILE_LAYOUT = { version: 6, dataOffset: 7, ephemeralKey: 9, nonce: 42, flags: 54, end: 55 }
export const CHECKSUM_BYTES = 4

const P256_VERSION = 3
/** The token version whose rules each file version follows. 4 and 5 carry a role before the data. */
export const FILE_RULES: Record<number, VersionTag | undefined> = {
  2: 'RFVC',
  3: 'Tk9D',
  4: 'QlJV',
  5: 'TENZ',
}

export interface EvervaultFile {
  version: number
  tag: VersionTag
  debug: boolean
  ephemeralKey: Buffer
  nonce: Buffer
  /** The ciphertext and its tag. */
  body: Buffer
}

export function isEvervaultFile(bytes: Uint8Array): boolean {
  return FILE_MAGIC.equals(bytes.subarray(0, FILE_MAGIC.length))
}

/** Encrypts bytes whole for a P-256 public key. */
export async function sealEvervaultFile(
  appPublicKey: Buffer,
  content: Uint8Array,
  { debug }: { debug: boolean },
): Promise<Buffer> {
  const ephemeral = await keyPair('prime256v1')
  const key = hashSecret(
    'prime256v1',
    ephemeral.agree(appPublicKey),
    ephemeral.decompress(ephemeral.publicKey),
  )
  const nonce = randomBytes(NONCE_BYTES)
  const file = Buffer.concat([
    FILE_MAGIC,
    Buffer.of(P256_VERSION, FILE_LAYOUT.end, 0),
    ephemeral.publicKey,
    nonce,
    Buffer.of(debug ? 1 : 0),
    sealGcm(key, nonce, content, appPublicKey),
    Buffer.alloc(CHECKSUM_BYTES),
  ])
  file.writeInt32LE(checksumOf(file), file.length - CHECKSUM_BYTES)
  return file
}

export function parseEvervaultFile(file: Buffer): EvervaultFile {
  if (!isEvervaultFile(file)) throw damaged('This does not start with %EVENC, as Evervault’s files do.')
  const dataStart =
    file.length < FILE_LAYOUT.end ? FILE_LAYOUT.end : file.readUInt16LE(FILE_LAYOUT.dataOffset)
  if (file.length < Math.max(dataStart, FILE_LAYOUT.end) + TAG_BYTES + CHECKSUM_BYTES)
    throw damaged(`This encrypted file ends at byte ${file.length}, before its data.`, CUT_SHORT_HINT)
  const version = file.readUInt8(FILE_LAYOUT.version)
  const tag = FILE_RULES[version]
  if (!tag) throw damaged(`This encrypted file has version ${version}, which Sealbench does not know.`)
  if (checksumOf(file) !== file.readInt32LE(file.length - CHECKSUM_BYTES)) {
    throw damaged(
      'This encrypted file’s checksum does not match: it was cut short or altered.',
      'Copy it again as binary. Saving it as text changes its bytes.',
    )
  }
  return {
    version,
    tag,
    debug: (file.readUInt8(FILE_LAYOUT.flags) & 1) === 1,
    ephemeralKey: file.subarray(FILE_LAYOUT.ephemeralKey, FILE_LAYOUT.nonce),
    nonce: file.subarray(FILE_LAYOUT.nonce, FILE_LAYOUT.flags),
    body: file.subarray(dataStart, -CHECKSUM_BYTES),
  }
}

/** Undefined where the file is not authentic under this key. */
export async function openEvervaultFile(
  privateKey: Buffer,
  file: EvervaultFile,
): Promise<Buffer | undefined> {
  const version: Version = VERSIONS[file.tag]
  const pair = await keyPair(version.curve, privateKey)
  const key = deriveKey(version, pair, file.ephemeralKey)
  return key && openGcm(key, file.nonce, file.body, version.aad === 'none' ? undefined : pair.publicKey)
}

function checksumOf(file: Buffer): number {
  return CRC32.buf(file.subarray(0, -CHECKSUM_BYTES))
}
