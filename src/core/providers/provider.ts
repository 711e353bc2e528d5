import type { ErrorData } from '../../shared/errors'
import type { Scalar } from '../../shared/payload'
import type { ValueToSeal } from '../tokens/evervault/seal'
import type { FoundToken } from '../tokens/kind'
import type { Work } from '../work'

/** Turns values into tokens. */
export interface Sealer {
  /** The provider's id, which every result names. */
  provider: string
  /** What the user should know about the key in use. */
  notices: string[]
  /** Whether a value is already this provider's ciphertext. */
  isSealed(text: string): boolean
  /** One token for each value, in order, or a rejection: never some of them. */
  seal(values: readonly ValueToSeal[], work: Work): Promise<string[]>
}

export type Opening = { value: Scalar; error?: undefined } | { value?: undefined; error: ErrorData }

/** Turns tokens into values. One token's failure never loses the others. */
export interface Opener {
  open(tokens: readonly FoundToken[], work: Work): Promise<Opening[]>
}
