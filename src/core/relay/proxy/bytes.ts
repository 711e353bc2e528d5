import type { IncomingMessage } from 'node:http'
import { promisify } from 'node:util'
import { brotliDecompress, gunzip, inflate, inflateRaw } from 'node:zlib'
import { SealbenchError } from '../../../shared/errors'
import { ellipsis } from '../../../shared/wording'
import { tooLarge } from '../../input/limits'

type Decoder = (bytes: Buffer, options: { maxOutputLength: number }) => Promise<Buffer>

/** Some clients send `deflate` without the zlib wrapper that the name promises. */
const inflateEither: Decoder = (bytes, options) => {
  const wrapped = bytes.length > 1 && (bytes.readUInt8(0) & 15) === 8 && bytes.readUInt16BE(0) % 31 === 0
  return promisify(wrapped ? inflate : inflateRaw)(bytes, options)
}

const DECODERS = new Map<string, Decoder>([
  ['gzip', promisify(gunzip)],
  ['x-gzip', promisify(gunzip)],
  ['deflate', inflateEither],
  ['br', promisify(brotliDecompress)],
])
const MAX_LAYERS = 3

/** Undoes a Content-Encoding, and gives up as soon as the result passes the limit. */
export async function decompress(bytes: Buffer, contentEncoding: string, limit: number): Promise<Buffer> {
  const layers = contentEncoding
    .toLowerCase()
    .split(/[\s,]+/)
    .filter((name) => name && name !== 'identity')
  let result = bytes
  for (const name of layers.reverse()) {
    const decode = DECODERS.get(name)
    if (!decode || layers.length > MAX_LAYERS) {
      throw new SealbenchError(
        'input/unsupported-body',
        `The body is compressed as ${ellipsis(contentEncoding, 40)}, which cannot be read.`,
        {
          hint: 'Use gzip, deflate or br.',
        },
      )
    }
    result = await decode(result, { maxOutputLength: limit }).catch((error: NodeJS.ErrnoException) => {
      if (error.code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(limit, 'The decompressed body')
      throw new SealbenchError('input/syntax', `The body is labelled ${name}, but does not decompress.`)
    })
  }
  return result
}

/** Past the limit the rest is read and dropped, so that the sender still gets its answer. */
export function readWhole(message: IncomingMessage, limit: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = []
    let size = 0
    message.on('data', (chunk: Buffer) => {
      size += chunk.length
      if (size <= limit) chunks.push(chunk)
      else if (size - chunk.length <= limit) reject(tooLarge(limit, 'The body'))
      else chunks.length = 0
    })
    message.on('end', () => resolve(chunks.length === 1 && chunks[0] ? chunks[0] : Buffer.concat(chunks)))
    message.on('error', () => reject(new SealbenchError('input/cut-short', 'The body was cut short.')))
  })
}
