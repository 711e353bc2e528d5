import { createHash, type KeyObject, X509Certificate } from 'node:crypto'
import { AsnConvert } from '@peculiar/asn1-schema'
import {
  BasicConstraints,
  Certificate as CertificateSyntax,
  id_ce_basicConstraints,
  id_ce_keyUsage,
  KeyUsage,
  KeyUsageFlags,
} from '@peculiar/asn1-x509'

const CURVES = new Map([
  ['prime256v1', 'P-256'],
  ['secp384r1', 'P-384'],
  ['secp521r1', 'P-521'],
])

/** ECDSA with SHA-256, SHA-384 or SHA-512. */
const SOUND_SIGNATURE = /^1\.2\.840\.10045\.4\.3\.[234]$/

/** A certificate of the document's chain, with the parts that node:crypto does not show. */
export interface Certificate {
  x509: X509Certificate
  key: KeyObject
  name: string
  sha256: string
  /** Absent for any key that is not on P-256, P-384 or P-521. */
  curve?: string
  notBefore: Date
  notAfter: Date
  isAuthority: boolean
  pathLength?: number
  signsCertificates: boolean
  signsData: boolean
  soundlySigned: boolean
  unknownCriticalExtension?: string
}

/** Undefined where the bytes are anything but one whole DER certificate. */
export function readCertificate(der: Uint8Array): Certificate | undefined {
  try {
    const x509 = new X509Certificate(der)
    if (!x509.raw.equals(der)) return undefined
    const { tbsCertificate, signatureAlgorithm } = AsnConvert.parse(der, CertificateSyntax)
    const extensions = [...(tbsCertificate.extensions ?? [])]
    const extension = <Type>(id: string, type: new () => Type): Type | undefined => {
      const found = extensions.find(({ extnID }) => extnID === id)
      return found && AsnConvert.parse(found.extnValue, type)
    }
    const constraints = extension(id_ce_basicConstraints, BasicConstraints)
    const usage = extension(id_ce_keyUsage, KeyUsage)?.toNumber() ?? 0
    const [notBefore, notAfter] = [new Date(x509.validFrom), new Date(x509.validTo)]
    if (Number.isNaN(+notBefore + +notAfter)) return undefined
    const key = x509.publicKey
    return {
      x509,
      key,
      name: commonName(x509),
      sha256: fingerprintOf(x509),
      curve: curveOf(key),
      notBefore,
      notAfter,
      isAuthority: constraints?.cA ?? false,
      pathLength: constraints?.pathLenConstraint,
      signsCertificates: (usage & KeyUsageFlags.keyCertSign) !== 0,
      signsData: (usage & KeyUsageFlags.digitalSignature) !== 0,
      soundlySigned: SOUND_SIGNATURE.test(signatureAlgorithm.algorithm),
      unknownCriticalExtension: extensions.find(
        ({ critical, extnID }) => critical && extnID !== id_ce_basicConstraints && extnID !== id_ce_keyUsage,
      )?.extnID,
    }
  } catch {
    return undefined
  }
}

export function fingerprintOf(x509: X509Certificate): string {
  return createHash('sha256').update(x509.raw).digest('hex')
}

export function curveOf(key: KeyObject): string | undefined {
  return CURVES.get(key.asymmetricKeyDetails?.namedCurve ?? '')
}

function commonName(x509: X509Certificate): string {
  // The subject is undefined where it is empty, whatever its type says.
  const subject = (x509.subject as string | undefined) ?? ''
  return /^CN=(.+)$/m.exec(subject)?.[1] ?? (subject.replaceAll('\n', ', ') || 'No name')
}
