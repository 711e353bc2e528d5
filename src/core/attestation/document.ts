import { decodeFirst, encode } from 'cborg'
import { plural } from '../../shared/wording'
import { type Certificate, readCertificate } from './certificate'

export interface Algorithm {
  name: string
  hash: string
  curve: string
  signatureBytes: number
}

/** By COSE number. AWS uses ES384. */
const ALGORITHMS = new Map<unknown, Algorithm>([
  [-7, { name: 'ES256', hash: 'sha256', curve: 'P-256', signatureBytes: 64 }],
  [-35, { name: 'ES384', hash: 'sha384', curve: 'P-384', signatureBytes: 96 }],
  [-36, { name: 'ES512', hash: 'sha512', curve: 'P-521', signatureBytes: 132 }],
])

const COSE_SIGN1_TAG = 0xd2
const MAX_PAYLOAD_BYTES = 16_384
const MAX_FIELD_BYTES = 1024
const LATEST_TIME = Date.UTC(9999, 11, 31)

export interface AttestationDocument {
  algorithm: Algorithm
  /** What the signature covers, from the header and payload exactly as they came. */
  signed: Uint8Array
  signature: Uint8Array
  moduleId: string
  timestamp: Date
  /** Lower-case hex by index. */
  pcrs: Map<number, string>
  /** Root first. */
  authorities: Certificate[]
  signer: Certificate
  publicKey?: Buffer
  userData?: Buffer
  nonce?: Buffer
}

/** The reason that bytes are not an attestation document. It is a finding, not an error. */
export class Malformed extends Error {}

function insist(condition: unknown, otherwise: string): asserts condition {
  if (!condition) throw new Malformed(otherwise)
}

/** Reads a COSE_Sign1 envelope and the Nitro document in it. Nothing in the result is trusted yet. */
export function readDocument(bytes: Uint8Array): AttestationDocument {
  const envelope = decodeWhole(bytes[0] === COSE_SIGN1_TAG ? bytes.subarray(1) : bytes, 'The document')
  insist(Array.isArray(envelope), 'The document is not a COSE_Sign1 array.')
  insist(envelope.length === 4, `A COSE_Sign1 array has 4 items, and this has ${envelope.length}.`)
  const [header, unprotected, payload, signature] = envelope as unknown[]

  insist(header instanceof Uint8Array, 'The protected header is not a byte string.')
  const parameters = decodeWhole(header, 'The protected header')
  const algorithm = parameters instanceof Map && parameters.size === 1 && ALGORITHMS.get(parameters.get(1))
  insist(algorithm, 'The protected header must name ES256, ES384 or ES512, and nothing else.')
  insist(unprotected instanceof Map && unprotected.size === 0, 'The unprotected header is not an empty map.')
  insist(isBytes(payload, 1, MAX_PAYLOAD_BYTES), 'The payload is not a byte string of up to 16,384 bytes.')
  const { name, signatureBytes } = algorithm
  insist(
    isBytes(signature, signatureBytes, signatureBytes),
    `An ${name} signature has ${signatureBytes} bytes, and this does not.`,
  )

  const fields = decodeWhole(payload, 'The payload')
  insist(fields instanceof Map, 'The payload is not a map.')
  const signed = encode(['Signature1', header, new Uint8Array(), payload])
  return { algorithm, signed, signature, ...readFields(fields) }
}

function readFields(
  fields: Map<unknown, unknown>,
): Omit<AttestationDocument, 'algorithm' | 'signed' | 'signature'> {
  const [moduleId, timestamp, bundle] = ['module_id', 'timestamp', 'cabundle'].map((key) => fields.get(key))
  insist(typeof moduleId === 'string' && moduleId !== '', 'module_id is missing or empty.')
  insist(fields.get('digest') === 'SHA384', 'digest is not SHA384.')
  insist(
    typeof timestamp === 'number' && Number.isInteger(timestamp) && timestamp > 0 && timestamp < LATEST_TIME,
    'timestamp is not a time in milliseconds.',
  )
  insist(Array.isArray(bundle) && bundle.length > 0, 'cabundle is missing or empty.')
  const optional = (key: string): Buffer | undefined => {
    // AWS sends null for a field that is not used.
    const value = fields.get(key) ?? undefined
    insist(value === undefined || isBytes(value, 0, MAX_FIELD_BYTES), `${key} is not up to 1,024 bytes.`)
    return value && Buffer.from(value)
  }
  return {
    moduleId,
    timestamp: new Date(timestamp),
    pcrs: readPcrs(fields.get('pcrs')),
    signer: certificateIn(fields.get('certificate'), 'certificate'),
    authorities: bundle.map((entry, index) => certificateIn(entry, `Entry ${index + 1} of cabundle`)),
    publicKey: optional('public_key'),
    userData: optional('user_data'),
    nonce: optional('nonce'),
  }
}

function readPcrs(pcrs: unknown): Map<number, string> {
  insist(pcrs instanceof Map && pcrs.size > 0, 'pcrs is missing or empty.')
  return new Map(
    [...(pcrs as Map<unknown, unknown>)].map(([index, value]) => {
      insist(
        typeof index === 'number' && Number.isInteger(index) && index >= 0 && index < 32,
        'pcrs has an index outside 0 to 31.',
      )
      insist(
        value instanceof Uint8Array && [32, 48, 64].includes(value.length),
        `PCR${index} is not 32, 48 or 64 bytes.`,
      )
      return [index, Buffer.from(value).toString('hex')]
    }),
  )
}

function certificateIn(value: unknown, field: string): Certificate {
  const certificate = isBytes(value, 1, MAX_FIELD_BYTES) && readCertificate(value)
  insist(certificate, `${field} is not a DER certificate of up to 1,024 bytes.`)
  return certificate
}

function isBytes(value: unknown, least: number, most: number): value is Uint8Array {
  return value instanceof Uint8Array && value.length >= least && value.length <= most
}

function decodeWhole(bytes: Uint8Array, what: string): unknown {
  let decoded: [unknown, Uint8Array]
  try {
    decoded = decodeFirst(bytes, { useMaps: true, rejectDuplicateMapKeys: true })
  } catch (error) {
    const reason = String(error)
    if (/not enough|did not find any/.test(reason)) throw new Malformed(`${what} is cut short.`)
    throw new Malformed(`${what} ${/repeat map key/.test(reason) ? 'has a key twice' : 'is not valid CBOR'}.`)
  }
  const [value, rest] = decoded
  insist(rest.length === 0, `${what} is followed by ${plural(rest.length, 'stray byte')}.`)
  return value
}
