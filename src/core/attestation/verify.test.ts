import { X509Certificate } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { decode, encode } from 'cborg'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { NEEDS_SHARED, sharedIsAbsent, sharedVector } from '../testing/vectors'
import { fingerprintOf } from './certificate'
import { AWS_ROOT_SHA256 } from './chain'
import { pcrSetFrom } from './expected-pcrs'
import { readEvidence, readTlsCertificate } from './input'
import { attestationCases } from './testing/cases'
import { makeEnclave, unknownExtension } from './testing/enclave'
import { parseAsOf } from './time'
import { verifyAttestation } from './verify'

const enclave = await makeEnclave()
const own = (made, expectations = {}) => verifyAttestation(made, { root: made.root, ...expectations })
const detailOf = ({ checks, failing }) => checks.find(({ id }) => id === failing)?.detail
const vector = (name) => readFileSync(sharedVector(`attestation/${name}`))

describe.skipIf(sharedIsAbsent)(`real documents ${NEEDS_SHARED}`, () => {
  it('gives every case its verdict, with exactly one failure in each that fails', async () => {
    const cases = attestationCases()
    expect(cases.length).toBeGreaterThan(28)
    for (const { name, document, certificate, at, pcrs, valid, failing } of cases) {
      const evidence = await readEvidence(readFileSync(document))
      if (certificate) evidence.certificate = await readTlsCertificate(readFileSync(certificate))
      const report = verifyAttestation(evidence, {
        at: parseAsOf(at),
        pcrSets: pcrs.length ? [pcrSetFrom(pcrs)] : [],
      })
      const failed = report.checks.filter(({ status }) => status === 'failed').map(({ id }) => id)
      expect({ name, valid: report.valid, failing: report.failing, failed }).toEqual({
        name,
        valid,
        failing,
        failed: failing ? [failing] : [],
      })
    }
  })

  it('pins the root that AWS publishes', () => {
    expect(fingerprintOf(new X509Certificate(vector('nitro-root.pem')))).toBe(AWS_ROOT_SHA256)
  })

  it.each([
    ['evervault-san-release-2023-01-18-cert.pem', 'passed', false],
    ['evervault-san-debug-2023-09-07-cert.der', 'passed', true],
    ['well-known-attestation.json', 'not-checked', true],
  ])('finds the document in %s', async (name, binding, debugMode) => {
    const report = verifyAttestation(await readEvidence(vector(name)), { at: 'document' })
    expect(report).toMatchObject({ valid: true, historical: true, debugMode, trustedRoot: 'aws' })
    expect([report.checks.at(-1).status, report.summary.includes('debug mode')]).toEqual([binding, debugMode])
  })
})

describe('documents of our own making', () => {
  it('is never valid under the AWS root, and says when another is trusted', () => {
    expect(verifyAttestation(enclave)).toMatchObject({ valid: false, failing: 'chain', trustedRoot: 'aws' })
    expect(own(enclave).summary).toBe('Valid under a root that is not AWS’s. Not checked: PCRs.')
  })

  it.each(['P-256', 'P-384', 'P-521'])('accepts %s for the chain, the signer and TLS', async (curve) => {
    const report = own(await makeEnclave({ curve, tlsCurve: curve }))
    expect([report.valid, report.chain[3].curve, report.checks[5].status]).toEqual([true, curve, 'passed'])
  })

  it.each([
    [{ 2: { ca: false, pathLength: undefined } }, 'not a certificate authority'],
    [{ 1: { usage: 'digitalSignature' } }, 'may not sign certificates'],
    [{ 1: { pathLength: 0 } }, 'path length'],
    [{ 0: { pathLength: 1 } }, 'path length'],
    [{ 3: { usage: 'keyAgreement' } }, 'may not sign documents'],
    [{ 3: { ca: true } }, 'not a signer’s'],
    [{ 3: { issuer: undefined } }, 'another issuer'],
    [{ 3: { issuer: { name: 'Sample instance authority' } } }, 'not signed by'],
    [{ 2: { hash: 'SHA-1' } }, 'not signed with ECDSA'],
    [{ 2: { extensions: [unknownExtension(true)] } }, 'critical extension'],
  ])('refuses chain %#', async (links, reason) => {
    const report = own(await makeEnclave({ links }))
    expect([report.failing, detailOf(report)]).toEqual(['chain', expect.stringContaining(reason)])
  })

  it('judges the dates of every certificate, to the second', async () => {
    const now = Date.UTC(2030, 0, 1)
    const made = await makeEnclave({ now, links: { 1: { hours: 1 } } })
    const failingAt = (offset) => own(made, { at: new Date(now + offset) }).failing
    expect([-60_001, -60_000, 3_600_999, 3_601_000].map(failingAt)).toEqual([
      'expired',
      null,
      null,
      'expired',
    ])
    expect(own(made, { at: 'document' })).toMatchObject({
      valid: true,
      historical: true,
      at: '2030-01-01T00:00:00Z',
    })
  })

  it.each([
    { module_id: '' },
    { digest: null },
    { timestamp: 0 },
    { timestamp: 1.5 },
    { timestamp: 2n ** 63n },
    { pcrs: new Map() },
    { pcrs: new Map([[32, Buffer.alloc(48)]]) },
    { pcrs: new Map([[0, Buffer.alloc(47)]]) },
    { cabundle: [] },
    { cabundle: [Buffer.concat([enclave.root.raw, Buffer.of(0)])] },
    { certificate: Buffer.of(0x30, 0) },
    { nonce: Buffer.alloc(1025) },
    { user_data: 'text' },
  ])('names the field in malformed document %#, and checks nothing else', async (fields) => {
    const { checks } = own(await makeEnclave({ fields }))
    expect(checks.map(({ status }) => status)).toEqual(['failed', ...Array(5).fill('not-checked')])
    expect(checks[0].detail.toLowerCase()).toContain(Object.keys(fields)[0].replace('pcrs', 'pcr'))
  })

  it('ignores unknown fields, and refuses one that is there twice', async () => {
    const made = await makeEnclave({
      fields: { extra: 1, nonce: Buffer.alloc(1024), public_key: Buffer.alloc(0) },
    })
    expect(own(made).valid).toBe(true)
    const document = Buffer.from(made.document.toString('latin1').replace('extra', 'nonce'), 'latin1')
    expect(detailOf(own({ ...made, document }))).toBe('The payload has a key twice.')
  })

  it('needs one whole set of PCRs to match, and never takes no set for a match', () => {
    const [right, wrong] = [(n) => `${n}=${enclave.pcr(n)}`, (n) => `${n}=${enclave.pcr(3)}`]
    const outcome = (...sets) => own(enclave, { pcrSets: sets.map(pcrSetFrom) }).checks[4]
    expect(outcome([wrong(0)], [right(2)])).toMatchObject({
      status: 'passed',
      detail: 'PCR2 is as expected in set 2 of 2.',
    })
    expect(outcome([right(0), wrong(2)], [wrong(0), right(2)]).status).toBe('failed')
    expect(outcome([right(0).slice(0, -2)]).status).toBe('failed')
    expect(own(enclave, { pcrSets: [new Map()] }).checks[4].status).toBe('not-checked')
  })

  it('warns of debug mode even where zeros were expected', async () => {
    const made = await makeEnclave({ fields: { pcrs: new Map([[0, Buffer.alloc(48)]]) } })
    const report = own(made, { pcrSets: [pcrSetFrom([`0=${'0'.repeat(96)}`])] })
    expect([report.valid, report.debugMode, report.warnings[0]]).toEqual([
      true,
      true,
      expect.stringContaining('debug mode'),
    ])
  })
})

describe('fuzzing', () => {
  const judged = (document) => own({ ...enclave, document: Buffer.from(document) })

  it('accepts no document with a byte changed, or cut short', () => {
    fc.assert(
      fc.property(fc.nat(enclave.document.length - 1), fc.integer({ min: 1, max: 255 }), (at, flip) => {
        const changed = Buffer.from(enclave.document)
        changed[at] ^= flip
        expect([judged(changed).valid, judged(changed.subarray(0, at)).failing]).toEqual([false, 'structure'])
      }),
    )
  })

  it('gives a verdict on anything in any field', () => {
    const [header, unprotected, payload, signature] = decode(enclave.document, { useMaps: true })
    const fields = decode(payload, { useMaps: true })
    fc.assert(
      fc.property(
        fc.constantFrom(...fields.keys()),
        fc.oneof(fc.jsonValue(), fc.uint8Array()),
        (key, value) => {
          const changed = encode(new Map([...fields, [key, value], ['more', 1]]))
          expect(judged(encode([header, unprotected, changed, signature])).valid).toBe(false)
        },
      ),
    )
  })

  it.each([
    Buffer.alloc(500_000, 0x81),
    Buffer.from('9b7fffffffffffffff', 'hex'),
    Buffer.from('845affffffff', 'hex'),
  ])('refuses exploding CBOR %#', (document) => expect(judged(document).failing).toBe('structure'))
})
