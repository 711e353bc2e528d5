/** What the hash can be told to notice, by the names that `--track` takes. */
export const TRACKABLE = ['descriptions', 'field-order', 'type-order'] as const
export type Trackable = (typeof TRACKABLE)[number]

export const DEFAULT_HASH_LENGTH = 12
export const DEFAULT_PATH_PARTS = 2

export interface FingerprintOptions {
  /** The class name; or, without `modulePath`, the full name, such as `billing.models.Invoice`. */
  name: string
  /** The Python file that defines the class. Its last `pathParts` parts go in front of the name. */
  modulePath?: string
  pathParts?: number
  track?: readonly Trackable[]
  validationMode?: boolean
  /** 0 keeps all digits. */
  length?: number
  /** JSON text. */
  extra?: string
}

export interface Fingerprint {
  hash: string
  name: string
  /** One export stood in for all three. */
  estimate: boolean
  /** The exact text that was hashed. */
  hashInput: string
  /** Set where orjson 3.11.7 and later, which write `1e+16` for `1e16`, give another hash. */
  hashWithNewOrjson?: string
}

export const ESTIMATE_NOTICE =
  'This is an estimate from one export. Aliases, Decimal and computed fields make the three exports differ.'
