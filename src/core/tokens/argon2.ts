import { randomBytes, timingSafeEqual } from 'node:crypto'
import { SealbenchError } from '../../shared/errors'
import { damaged } from './damage'

export interface Argon2Parameters {
  variant: 'argon2id' | 'argon2i' | 'argon2d'
  version: number
  memoryKiB: number
  passes: number
  lanes: number
  salt: Buffer
}

export interface Argon2Hash extends Argon2Parameters {
  digest: Buffer
}

/** argon2-cffi's defaults, which pydantic-encryption uses. */
export const ARGON2_DEFAULTS = { variant: 'argon2id', version: 19, memoryKiB: 65536, passes: 3 } as const

/** A pasted hash chooses its own cost, so one that would take minutes or gigabytes is refused. */
const MAX_MEMORY_KIB = 256 * 1024
const MAX_WORK_KIB = 1024 * 1024
const MAX_LANES = 64

export const ARGON2_SOURCE = String.raw`\$(argon2(?:id|i|d))\$(?:v=(\d{1,3})\$)?((?:[mtp]=\d{1,20},?){3})\$([A-Za-z0-9+/]{11,1024})={0,2}\$([A-Za-z0-9+/]{6,1024})={0,2}`
const WHOLE_HASH = new RegExp(`^${ARGON2_SOURCE}$`)

export function isArgon2Hash(text: string): boolean {
  return WHOLE_HASH.test(text)
}

export function parseArgon2(text: string): Argon2Hash {
  const [, variant, version = '16', costs = '', salt = '', digest = ''] = WHOLE_HASH.exec(text) ?? []
  const cost = (name: string): number => Number(new RegExp(`${name}=(\\d+)`).exec(costs)?.[1] ?? 0)
  if (!variant) throw damaged('This Argon2 hash is not whole: it needs its costs, a salt and a digest.')
  return {
    variant: variant as Argon2Hash['variant'],
    version: Number(version),
    memoryKiB: cost('m'),
    passes: cost('t'),
    lanes: cost('p'),
    salt: Buffer.from(salt, 'base64'),
    digest: Buffer.from(digest, 'base64'),
  }
}

export async function hashArgon2(text: string, salt: Buffer = randomBytes(16)): Promise<string> {
  const parameters = { ...ARGON2_DEFAULTS, lanes: 4, salt }
  const { variant, version, memoryKiB, passes, lanes } = parameters
  const digest = await rawArgon2(Buffer.from(text), parameters, 32)
  const encoded = [salt, digest].map((bytes) => bytes.toString('base64').replaceAll('=', ''))
  return `$${variant}$v=${version}$m=${memoryKiB},t=${passes},p=${lanes}$${encoded.join('$')}`
}

export async function verifyArgon2(text: string, guess: string): Promise<boolean> {
  const hash = parseArgon2(text)
  const { version, memoryKiB, passes, lanes } = hash
  if (memoryKiB > MAX_MEMORY_KIB || memoryKiB * passes > MAX_WORK_KIB || lanes > MAX_LANES)
    throw tooCostly('256 MiB, 64 lanes, and 1 GiB over all passes')
  if (passes < 1 || lanes < 1 || memoryKiB < 8 * lanes || (version !== 16 && version !== 19))
    throw damaged('Argon2 does not allow this hash’s version or costs.')
  return timingSafeEqual(await rawArgon2(Buffer.from(guess), hash, hash.digest.length), hash.digest)
}

export function tooCostly(limit: string): SealbenchError {
  return new SealbenchError(
    'token/too-costly',
    'This hash asks for more work than Sealbench spends on a guess.',
    {
      hint: `The limit is ${limit}.`,
    },
  )
}

export async function rawArgon2(
  password: Buffer,
  { variant, version, memoryKiB, passes, lanes, salt }: Argon2Parameters,
  length: number,
): Promise<Buffer> {
  // hash-wasm is the faster, but refuses an empty password and knows only version 19.
  if (password.length === 0 || version !== 19) {
    const noble = await import('@noble/hashes/argon2.js')
    const options = { m: memoryKiB, t: passes, p: lanes, version, dkLen: length }
    return Buffer.from(await noble[`${variant}Async`](password, salt, options))
  }
  const wasm = await import('hash-wasm')
  const costs = { memorySize: memoryKiB, iterations: passes, parallelism: lanes }
  return Buffer.from(
    await wasm[variant]({ password, salt, ...costs, hashLength: length, outputType: 'binary' }),
  )
}
