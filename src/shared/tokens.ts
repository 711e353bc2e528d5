export interface TokenSegment {
  text: string
  /** A few words, shown under the text. */
  label: string
  explanation: string
}

/** What a token shows without a key. */
export interface TokenDescription {
  kind: string
  /** Such as "Evervault · P-256 · string". */
  summary: string
  segments: TokenSegment[]
}

/** Evervault's rule for the name of a data role. */
export const ROLE_PATTERN = /^[a-z0-9-]{1,20}$/
export const ROLE_RULE = 'A data role is 1 to 20 lower-case letters, digits or hyphens.'

export const BLIND_INDEX_METHODS = ['hmac-sha256', 'argon2'] as const
export type BlindIndexMethod = (typeof BLIND_INDEX_METHODS)[number]

/** Under pydantic-encryption's names, in the order in which they always run. */
export const NORMALISATIONS = [
  'strip_whitespace',
  'strip_non_characters',
  'strip_non_digits',
  'normalize_to_lowercase',
  'normalize_to_uppercase',
] as const
export type Normalisation = (typeof NORMALISATIONS)[number]
