/** In the order that decides which failure is named first. */
export const CHECK_IDS = ['structure', 'signature', 'chain', 'expired', 'pcrs', 'binding'] as const
export type CheckId = (typeof CHECK_IDS)[number]

export const CHECK_LABELS: Record<CheckId, string> = {
  structure: 'Structure',
  signature: 'Signature',
  chain: 'Chain',
  expired: 'Validity time',
  pcrs: 'PCRs',
  binding: 'TLS binding',
}

export interface Outcome {
  status: 'passed' | 'failed' | 'not-checked'
  detail: string
}

export const STATUS_LABELS: Record<Outcome['status'], string> = {
  passed: 'Passed',
  failed: 'Failed',
  'not-checked': 'Not checked',
}

export interface Check extends Outcome {
  id: CheckId
}

/** Times are ISO 8601 in UTC, here and below. */
export interface ChainLink {
  role: 'root' | 'intermediate' | 'signer'
  name: string
  curve: string
  sha256: string
  notBefore: string
  notAfter: string
  inDate: boolean
  /** Why the chain does not hold at this certificate. */
  fault?: string
}

export interface PcrRow {
  index: number
  /** Lower-case hex; null for one that is expected and that the document lacks. */
  value: string | null
  meaning: string
  /** From the set that matched, or else the one that came nearest. */
  expected: string | null
}

export interface AttestationReport {
  /** No check failed. Some may not have been made. */
  valid: boolean
  failing: CheckId | null
  checks: Check[]
  /** One sentence that claims no more than was checked. */
  summary: string
  warnings: string[]
  debugMode: boolean
  /** Verified as of a time other than now. */
  historical: boolean
  /** Null where the document's own time was asked for and cannot be read. */
  at: string | null
  trustedRoot: 'aws' | 'custom'
  /** The three optional fields are in hex. */
  document: {
    moduleId: string
    timestamp: string
    publicKey: string | null
    userData: string | null
    nonce: string | null
  } | null
  chain: ChainLink[]
  pcrs: PcrRow[]
}
