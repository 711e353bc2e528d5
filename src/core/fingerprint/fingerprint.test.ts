import { execFileSync } from 'node:child_process'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { SealbenchError } from '../../shared/errors'
import { fixture, readJson } from '../testing/vectors'
import { fingerprint } from './fingerprint'
import { byCodePoint, repr } from './python-value'

const { cases } = readJson(fixture('formats/schema-identity.json'))

const threeExports = ({ schemasText }) =>
  `{${Object.entries(schemasText)
    .map(([key, text]) => `"${key}": ${String(text)}`)
    .join(', ')}}`

const optionsOf = ({ className, filePath, options }) => ({
  name: className,
  modulePath: `src/${filePath}`,
  pathParts: options.tracked_filepath_parts,
  track: ['descriptions', 'field-order', 'type-order'].filter(
    (what) => options[`track_${what.replace('-', '_')}`],
  ),
  validationMode: options.track_validation_mode,
  length: options.limit_length ?? 0,
  extra: JSON.stringify(options.tracked_extra_data),
})

describe.each(cases)('what pydantic-identity gave for $className, case %#', (vector) => {
  test('comes from the three exports', async () => {
    expect(await fingerprint(threeExports(vector), optionsOf(vector))).toEqual({
      hash: vector.hash,
      name: vector.fullName,
      estimate: false,
      hashInput: vector.hashInput,
      hashWithNewOrjson: vector.hashWithNewOrjson,
    })
  })

  test('comes from the exports as strings', async () => {
    expect((await fingerprint(JSON.stringify(vector.schemasText), optionsOf(vector))).hash).toBe(vector.hash)
  })

  test('is estimated from one export, rightly where the three agree', async () => {
    const { hash, estimate } = await fingerprint(vector.schemasText.val_by_alias, optionsOf(vector))
    expect([estimate, hash === vector.hash]).toEqual([true, vector.singleSchemaIsEnough])
  })
})

test('floats and strings are spelled and sorted as Python does', () => {
  const floats = fc.sample(fc.double({ noNaN: true, noDefaultInfinity: true }), 300)
  floats.push(1e-4, 1e-5, 1e15, 1e16, 123456789012345.6, 0.00012)
  // Only characters whose category is the same in every Unicode version.
  const unit = fc.constantFrom(...Array.from('a \'"\\\n\r\t\0\x7f\xa0\xadé\u200b\u2028～😀\u{e0001}'))
  const texts = fc.sample(fc.string({ unit }), 300)
  const script = `import json, sys
floats, texts = json.load(sys.stdin.buffer)
print(json.dumps([[repr(float(x)) for x in floats], [repr(x) for x in sorted(texts)]]))`
  const input = JSON.stringify([floats.map((value) => (Object.is(value, -0) ? '-0' : String(value))), texts])
  expect([floats.map(repr), texts.sort(byCodePoint).map(repr)]).toEqual(
    JSON.parse(execFileSync('python3', ['-c', script], { input, encoding: 'utf8' })),
  )
})

test.each([
  ['[1]', {}, 'input/not-a-schema'],
  ['{"email": "ann@example.com"}', {}, 'input/not-a-schema'],
  ['{"ser_by_alias": {}, "ser_by_name": {}}', {}, 'input/missing-export'],
  ["{'type': 'object'}", {}, 'input/syntax'],
  ['{"type": "integer", "maximum": 18446744073709551616}', {}, 'input/not-hashable'],
  ['{"type": "object"}', { extra: 'prod' }, 'usage/extra'],
  ['{"type": "object"}', { name: ' ' }, 'usage/name'],
  [`${'{"anyOf": ['.repeat(60)}{"type": "string"}${']}'.repeat(60)}`, {}, 'input/too-large'],
])(
  'refuses case %#',
  async (text, options, code) => {
    await expect(fingerprint(text, { name: 'Model', ...options })).rejects.toMatchObject({ code })
  },
  30_000,
)

test('any JSON gives a hash or a coded error', async () => {
  await fc.assert(
    fc.asyncProperty(fc.json(), async (json) => {
      const outcome = await fingerprint(`{"properties": ${json}}`, { name: 'Model' }).catch((error) => error)
      expect(outcome instanceof SealbenchError || /^[\da-f]{12}$/.test(outcome.hash)).toBe(true)
    }),
  )
})
