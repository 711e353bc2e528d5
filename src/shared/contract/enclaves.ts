import { z } from 'zod'
import type { AttestationReport } from '../attestation'
import type { ErrorData } from '../errors'
import { inWorker } from './call'
import { fileRefSchema } from './shell'

/** All as text. An empty certificate or list of PCRs leaves that check out, and an empty root means AWS's. */
const attestationRequest = z.object({
  document: z.string(),
  certificate: z.string(),
  pcrs: z.string(),
  root: z.string(),
  /** `now`, `document` or a time. */
  at: z.string(),
})
export type AttestationRequest = z.infer<typeof attestationRequest>

export type AttestationAnswer =
  | { report: AttestationReport; error?: undefined; input?: undefined }
  | { report?: undefined; error: ErrorData; input: keyof AttestationRequest }

export interface EnclaveFile {
  kind: 'document' | 'certificate' | 'pcrs'
  text: string
}

export interface FetchedAttestation {
  host: string
  document: string
  /** That of the connection which brought the document. */
  certificate: string
  warnings: string[]
}

export const enclavesCalls = {
  'enclaves.verify': inWorker(attestationRequest).returns<AttestationAnswer>(),
  'enclaves.fetch': inWorker(z.string().max(2000)).returns<FetchedAttestation>(),
  'enclaves.read': inWorker(fileRefSchema).returns<EnclaveFile>(),
}
