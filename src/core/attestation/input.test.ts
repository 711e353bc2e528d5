import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { SealbenchError } from '../../shared/errors'
import { readExpectedPcrs } from './expected-pcrs'
import { sortFile } from './files'
import { readEvidence } from './input'
import { makeEnclave } from './testing/enclave'
import { parseAsOf } from './time'

const { document, json, certificate, root } = await makeEnclave({ inName: true })
const [base64, hex] = [document.toString('base64'), document.toString('hex')]
const wrap = (text) => text.replace(/.{64}/g, '$&\r\n')

describe('a document', () => {
  it.each(
    Object.entries({
      raw: document,
      base64,
      'wrapped base64': wrap(base64),
      base64url: document.toString('base64url'),
      'quoted base64': `"${base64}"\n`,
      hex,
      'upper-case hex': `0x${wrap(hex.toUpperCase())}`,
      JSON: json,
      'JSON with escaped slashes and a byte order mark': `\ufeff${json.replaceAll('/', '\\/')}`,
      'UTF-16': Buffer.from(`\ufeff${json}\r\n`, 'utf16le'),
      'Windows-1252': Buffer.from(json.replace('{', '{"note":"café",'), 'latin1'),
      DER: certificate.raw,
      'the output of openssl s_client': `CONNECTED(3)\n${certificate.toString()}${root.toString()}`,
    }),
  )('is read from %s', async (_, input) => {
    expect((await readEvidence(Buffer.from(input))).document).toEqual(document)
  })

  it.each([
    [' \n', 'input/empty'],
    ['{"message":"Not found"}', 'input/no-attestation'],
    ['{"attestation_doc":', 'input/syntax'],
    ['<html></html>', 'input/unknown-format'],
    [root.toString(), 'input/no-attestation'],
    ['A'.repeat(2 ** 20 + 1), 'input/too-large'],
  ])('is not read from input %#', async (input, code) => {
    await expect(readEvidence(Buffer.from(input))).rejects.toMatchObject({ code })
  })

  it('is told from a certificate and from PCRs', async () => {
    const files = await Promise.all(
      [document, hex, certificate.raw, root.raw, 'PCR0=ab'].map((file) => sortFile(Buffer.from(file))),
    )
    expect(files.map(({ kind }) => kind)).toEqual(['document', 'document', 'document', 'certificate', 'pcrs'])
  })
})

describe('expected PCRs', () => {
  it.each([
    ['0=AB\r\n# the signer\r\npcr8: "cd",\r\n\r\n\r\nPCR 2 = 0xef', [{ 0: 'ab', 8: 'cd' }, { 2: 'ef' }]],
    ['[{"pcr0":"ab","pcr1":null},{"PCR2":"cd"}]', [{ 0: 'ab' }, { 2: 'cd' }]],
    ['{"Measurements":{"HashAlgorithm":"Sha384 { ... }","PCR0":"ab"}}', [{ 0: 'ab' }]],
    [
      'name = "x"\n[attestation]\nHashAlgorithm = "Sha384 { ... }"\n\nPCR0 = "ab"\nPCR8 = "cd"\n[egress]\nenabled = false',
      [{ 0: 'ab', 8: 'cd' }],
    ],
    ['[]', []],
    ['', []],
  ])('are read from %j', async (text, sets) => {
    expect((await readExpectedPcrs(text)).map((set) => Object.fromEntries(set))).toEqual(sets)
  })

  it.each([
    'prc0=ab',
    '0=xyz',
    '0=',
    'abcd',
    '0=ab\n0=cd',
    '{"0":"ab","pcr0":"cd"}',
    '[{"0":"ab"},{}]',
    '{"__proto__":"ab"}',
    '[attestation]',
  ])('are refused in %j, which would check less than it seems to', (text) =>
    expect(readExpectedPcrs(text)).rejects.toMatchObject({ code: 'usage/pcrs' }),
  )
})

describe('a time', () => {
  it.each([
    '2023-09-18T15:04:30Z',
    '2023-09-18 15:04:30',
    '2023-09-18t17:04:30+0200',
    '1695049470',
    '1695049470000',
  ])('is read from %s', (text) => {
    expect(parseAsOf(text)).toEqual(new Date('2023-09-18T15:04:30Z'))
  })

  it.each(['2023-02-30', '2023-13-01', '2023-09-18T25:00Z', 'yesterday', '1', ''])(
    'is not read from %j',
    (text) => {
      expect(() => parseAsOf(text)).toThrow(expect.objectContaining({ code: 'usage/time' }))
    },
  )
})

it('gives only coded errors, whatever the input', async () => {
  const pieces = fc.constantFrom(
    '{',
    '[',
    '"',
    '}',
    ']',
    '0=',
    'pcrs',
    ':',
    '\n',
    'ab',
    '30',
    '[attestation]',
    '-----BEGIN CERTIFICATE-----',
  )
  const input = fc
    .oneof(fc.uint8Array(), fc.json(), fc.string({ unit: pieces }))
    .map((value) => Buffer.from(value))
  await fc.assert(
    fc.asyncProperty(input, async (bytes) => {
      const results = await Promise.allSettled([
        readEvidence(bytes),
        readExpectedPcrs(bytes.toString()),
        sortFile(bytes),
      ])
      expect(results.filter(({ reason }) => reason && !(reason instanceof SealbenchError))).toEqual([])
    }),
  )
})
