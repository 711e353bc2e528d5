import type { ErrorData } from '../../shared/errors'
import type { ProviderId } from '../../shared/keys'
import type { Scalar } from '../../shared/payload'
import type { Metadata } from '../tokens/evervault/metadata'
import type { ValueToSeal } from '../tokens/evervault/seal'
import type { FoundToken } from '../tokens/kind'
import type { Work } from '../work'

/** Turns values into tokens. */
export interface Sealer {
  /** The provider's id, which every result names. */
  provider: string
  /** What the user should know about the key in use. */
  notices: string[]
  /** Set once the sandbox has stood in for a service that could not be reached, and says why. */
  fallback?: ErrorData
  /** Set once the service has asked for fewer requests. */
  throttled?: boolean
  /** Whether a value is already this provider's ciphertext. */
  isSealed(text: string): boolean
  /** One token for each value, in order, or a rejection: never some of them. */
  seal(values: readonly ValueToSeal[], work: Work): Promise<string[]>
  /** The same for exact plaintexts, where the provider's tokens hold bytes. */
  sealBytes?(plaintexts: readonly Buffer[], work: Work): Promise<string[]>
}

export interface Opened {
  /** With its type restored: `v1:int:42` is the number 42. */
  value: Scalar
  /** Exactly what is inside. Bytes that are not UTF-8 are in base64, here and in `value`, and `binary` is set. */
  plaintext: string
  binary?: boolean
  /** Names the key that worked, without giving it away. */
  key: string
  /** Absent for the kinds that Sealbench reads but does not write. */
  provider?: ProviderId
  /** Nothing proves that the record is unaltered, or that this was its key. */
  unauthenticated?: boolean
  /** What an Evervault token holds beside its value, where it was opened on this machine. */
  metadata?: Metadata
  error?: undefined
}

export type Opening = Opened | { value?: undefined; error: ErrorData }

/** Turns tokens into values. One token's failure never loses the others. */
export interface Opener {
  open(tokens: readonly FoundToken[], work: Work): Promise<Opening[]>
}
