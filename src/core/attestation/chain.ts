import type { ChainLink, Outcome } from '../../shared/attestation'
import type { Certificate } from './certificate'
import { isoSeconds } from './time'

/** The SHA-256 of the root certificate's DER, as AWS publishes it in the Nitro Enclaves User Guide. */
export const AWS_ROOT_SHA256 = '641a0321a3e244efe456463195d606317ed7cdcc3c1756e09893f3c68f79bb5b'

/** Judges each certificate of a chain that runs from the root to the signer. */
export function linksOf(chain: readonly Certificate[], rootSha256: string, at: Date): ChainLink[] {
  // A certificate's dates are whole seconds, and both ends count.
  const second = Math.floor(+at / 1000) * 1000
  return chain.map((certificate, index) => {
    const { name, curve = 'Unknown key', sha256, notBefore, notAfter } = certificate
    const issuer = chain[index - 1]
    const below = chain.length - 1 - index
    return {
      role: !issuer ? 'root' : below > 0 ? 'intermediate' : 'signer',
      name,
      curve,
      sha256,
      notBefore: isoSeconds(notBefore),
      notAfter: isoSeconds(notAfter),
      inDate: +notBefore <= second && second <= +notAfter,
      fault:
        (issuer ? issuanceFault(certificate, issuer) : rootFault(certificate, rootSha256)) ??
        (below > 0 ? authorityFault(certificate, below - 1) : signerFault(certificate)),
    }
  })
}

function rootFault({ sha256 }: Certificate, pinned: string): string | undefined {
  if (sha256 === pinned) return undefined
  return `It is not ${pinned === AWS_ROOT_SHA256 ? 'the AWS Nitro root' : 'the root that you gave'}: its SHA-256 fingerprint differs.`
}

function issuanceFault(certificate: Certificate, issuer: Certificate): string | undefined {
  const { x509, curve, soundlySigned, unknownCriticalExtension } = certificate
  if (x509.issuer !== issuer.x509.subject) return 'It names another issuer than the certificate above it.'
  if (!soundlySigned) return 'It is not signed with ECDSA and SHA-256, SHA-384 or SHA-512.'
  if (!x509.verify(issuer.key)) return 'It is not signed by the certificate above it.'
  if (!curve) return 'Its key is not on P-256, P-384 or P-521.'
  return (
    unknownCriticalExtension &&
    `It has a critical extension that is not understood, ${unknownCriticalExtension}.`
  )
}

function authorityFault(certificate: Certificate, authoritiesBelow: number): string | undefined {
  const { isAuthority, signsCertificates, pathLength = Infinity } = certificate
  if (!isAuthority) return 'It is not a certificate authority.'
  if (!signsCertificates) return 'Its key may not sign certificates.'
  return authoritiesBelow > pathLength
    ? `Its path length allows ${pathLength} authorities below it, not ${authoritiesBelow}.`
    : undefined
}

function signerFault({ signsData, isAuthority, pathLength }: Certificate): string | undefined {
  if (isAuthority || pathLength !== undefined) return 'It is an authority’s certificate, not a signer’s.'
  return signsData ? undefined : 'Its key may not sign documents.'
}

function nameOf(link: ChainLink, links: readonly ChainLink[]): string {
  if (link.role === 'intermediate') return `Certificate ${links.indexOf(link) + 1} of ${links.length}`
  return link.role === 'root' ? 'The root certificate' : 'The signing certificate'
}

export function checkChain(links: readonly ChainLink[]): Outcome {
  const broken = links.find(({ fault }) => fault)
  if (broken) return { status: 'failed', detail: `${nameOf(broken, links)} is refused. ${broken.fault}` }
  const root = links[0]?.sha256 === AWS_ROOT_SHA256 ? 'the pinned AWS Nitro root' : 'a root that is not AWS’s'
  return { status: 'passed', detail: `${links.length} certificates lead to ${root}.` }
}

export function checkDates(links: readonly ChainLink[], at: Date): Outcome {
  const stale = links.findLast(({ inDate }) => !inDate)
  const asOf = `As of ${isoSeconds(at)}`
  if (!stale) {
    const [until] = links.map(({ notAfter }) => notAfter).sort()
    return { status: 'passed', detail: `${asOf}, every certificate is in date, until ${until}.` }
  }
  const fault =
    at < new Date(stale.notBefore)
      ? `is not valid until ${stale.notBefore}`
      : `has expired: it ended at ${stale.notAfter}`
  return { status: 'failed', detail: `${asOf}, ${nameOf(stale, links).toLowerCase()} ${fault}.` }
}
