import { verify, type X509Certificate } from 'node:crypto'
import {
  type AttestationReport,
  type Check,
  CHECK_IDS,
  CHECK_LABELS,
  type CheckId,
  type Outcome,
} from '../../shared/attestation'
import { fingerprintOf } from './certificate'
import { AWS_ROOT_SHA256, checkChain, checkDates, linksOf } from './chain'
import { type AttestationDocument, Malformed, readDocument } from './document'
import type { Evidence } from './input'
import { checkPcrs, isDebugMode, type PcrSet } from './pcrs'
import { type AsOf, isoSeconds } from './time'

export interface Expectations {
  at?: AsOf
  pcrSets?: readonly PcrSet[]
  /** Trusted in place of AWS's root, for tests and samples. The report says so. */
  root?: X509Certificate
}

const DEBUG_WARNING =
  'This enclave runs in debug mode. Its operator can read its console, and its PCRs are zeros, which say nothing about the code. Do not send it real data.'
const ROOT_WARNING =
  'This was checked against a root that is not AWS’s, so it proves nothing about a real enclave.'

/** Makes every check that can be made, so that one failure hides no other. */
export function verifyAttestation(
  evidence: Evidence,
  { at = 'now', pcrSets = [], root }: Expectations = {},
): AttestationReport {
  const rootSha256 = root ? fingerprintOf(root) : AWS_ROOT_SHA256
  const trustedRoot = rootSha256 === AWS_ROOT_SHA256 ? 'aws' : 'custom'
  const asked = at === 'now' ? new Date() : at === 'document' ? undefined : at
  const terms = { historical: at !== 'now', trustedRoot } as const

  let document: AttestationDocument
  try {
    document = readDocument(evidence.document)
  } catch (error) {
    if (!(error instanceof Malformed)) throw error
    const unread: Outcome = { status: 'not-checked', detail: 'The document could not be read.' }
    const checks = CHECK_IDS.map((id): Check =>
      id === 'structure' ? { id, status: 'failed', detail: error.message } : { id, ...unread },
    )
    const nothing = { debugMode: false, warnings: [], document: null, chain: [], pcrs: [] }
    return conclude(checks, { ...terms, at: asked ? isoSeconds(asked) : null, ...nothing })
  }

  const time = asked ?? document.timestamp
  const chain = linksOf([...document.authorities, document.signer], rootSha256, time)
  const pcrs = checkPcrs(document.pcrs, pcrSets)
  const debugMode = isDebugMode(document.pcrs)
  const outcomes: Record<CheckId, Outcome> = {
    structure: { status: 'passed', detail: 'A COSE_Sign1 envelope that holds a Nitro attestation document.' },
    signature: checkSignature(document),
    chain: checkChain(chain),
    expired: checkDates(chain, time),
    pcrs: pcrs.outcome,
    binding: checkBinding(document, evidence.certificate),
  }
  const hex = (bytes?: Buffer): string | null => bytes?.toString('hex') ?? null
  return conclude(
    CHECK_IDS.map((id) => ({ id, ...outcomes[id] })),
    {
      ...terms,
      at: isoSeconds(time),
      debugMode,
      warnings: [...(debugMode ? [DEBUG_WARNING] : []), ...(trustedRoot === 'aws' ? [] : [ROOT_WARNING])],
      document: {
        moduleId: document.moduleId,
        timestamp: document.timestamp.toISOString(),
        publicKey: hex(document.publicKey),
        userData: hex(document.userData),
        nonce: hex(document.nonce),
      },
      chain,
      pcrs: pcrs.rows,
    },
  )
}

function checkSignature({ algorithm, signed, signature, signer }: AttestationDocument): Outcome {
  if (signer.curve !== algorithm.curve)
    return {
      status: 'failed',
      detail: `${algorithm.name} needs a ${algorithm.curve} key, which the signing certificate lacks.`,
    }
  return verify(algorithm.hash, signed, { key: signer.key, dsaEncoding: 'ieee-p1363' }, signature)
    ? { status: 'passed', detail: `Signed with ${algorithm.name} by the key of its signing certificate.` }
    : {
        status: 'failed',
        detail: 'The signature does not fit: the document was changed, or signed with another key.',
      }
}

function checkBinding({ userData }: AttestationDocument, certificate?: X509Certificate): Outcome {
  if (!certificate)
    return {
      status: 'not-checked',
      detail: 'No TLS certificate was given, so nothing ties this to a server.',
    }
  if (!userData?.length)
    return { status: 'failed', detail: 'The document has no user_data, so it vouches for no TLS key.' }
  return publicKeyOf(certificate)?.equals(userData)
    ? { status: 'passed', detail: 'The document’s user_data is the public key of the TLS certificate.' }
    : { status: 'failed', detail: 'The document’s user_data is not the public key of the TLS certificate.' }
}

/** A certificate can be read though its key cannot. */
function publicKeyOf(certificate: X509Certificate): Buffer | undefined {
  try {
    return certificate.publicKey.export({ type: 'spki', format: 'der' })
  } catch {
    return undefined
  }
}

type Findings = Omit<AttestationReport, 'valid' | 'failing' | 'checks' | 'summary'>

function conclude(checks: Check[], findings: Findings): AttestationReport {
  const labels = (status: Outcome['status']): string[] =>
    checks
      .filter((check) => check.status === status)
      .map(({ id }) => CHECK_LABELS[id].replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase()))
  const failing = checks.find(({ status }) => status === 'failed')?.id ?? null
  const { historical, at, debugMode, trustedRoot } = findings
  const caveats = [
    historical && `as of ${at}`,
    trustedRoot === 'custom' && 'under a root that is not AWS’s',
    debugMode && 'but in debug mode',
  ].filter(Boolean)
  const unchecked = labels('not-checked').join(' and ')
  const summary = failing
    ? `Not valid. Failed: ${labels('failed').join(', ')}.`
    : `Valid${caveats.length > 0 ? ' ' : ''}${caveats.join(', ')}.${unchecked && ` Not checked: ${unchecked}.`}`
  return { valid: !failing, failing, checks, summary, ...findings }
}
