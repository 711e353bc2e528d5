import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { SealbenchError } from '../../shared/errors'
import { FORMAT_IDS } from '../../shared/payload'
import { detectFormat } from '../input/detect'
import { allLeaves } from './model'
import { parsePayload } from './parse'
import { select } from './select'

test.each([
  ['json', '[1, 2]'],
  ['json', '/* note */ {"a": 1}'],
  ['json', '12.5'],
  ['ndjson', '{"a":1}\n{"a":2}\n'],
  ['form', 'card[number]=4242&name=Ann'],
  ['csv', 'id\temail\n1\ta@example.com'],
  ['csv', 'email\na@example.com\nb@example.com'],
  ['yaml', '# note\ncard:\n  number: 1'],
  ['yaml', '- a: 1, 2\n- a: 3, 4'],
  ['xml', '\n<?xml version="1.0"?><a/>'],
  ['env', 'DATABASE_URL=postgres://a:b@host/db?x=1&y=2'],
  ['env', '# note\nexport A="1"\nB=2'],
  ['http', 'POST /pay HTTP/1.1\nHost: example.com'],
  ['curl', 'curl.exe https://example.com'],
  ['text', '[2026-01-01] something happened'],
])('detects %s in %j', (format, text) => {
  expect(detectFormat(text).format).toBe(format)
})

describe('input that does not parse', () => {
  test.each([
    ['json', '{\n  "a": hunter2\n}', 2, 8, 'not expected'],
    ['json', "{'a': 'hunter2'}", 1, 2, 'Python dict'],
    ['json', '{“a”: “hunter2”}', 1, 2, 'curly quotes'],
    ['json', '{"a": "hunter2"', 1, 16, 'closing }'],
    ['ndjson', '{"a":1}\r\n{"a":hunter2}', 2, 6, 'not expected'],
    ['json', '```json\n{"a": "hunter2"}\n```', 1, 1, 'code fence'],
    ['csv', 'a,b\n1,"hunter2', 2, 3, 'never closed'],
    ['env', 'A=1\nhunter2 here', 2, 1, 'NAME=value'],
    ['yaml', 'a: 1\nb: *hunter2', 2, 5, 'alias'],
    ['xml', '<a>\n<b>&hunter2;</b></a>', 2, 12, 'entity'],
    ['curl', "curl example.com -d 'hunter2", 1, 21, 'never closed'],
    ['http', 'POST / HTTP/1.1\nContent-Type: application/json\n\n{"a":hunter2}', 4, 6, 'not expected'],
  ])('%s %j names its place and cause, and no value', async (format, text, line, column, cause) => {
    const error = await parsePayload({ text, format }).catch((thrown) => thrown)
    expect(error).toMatchObject({ code: 'input/syntax', place: { line, column } })
    expect(error.message).toContain(cause)
    expect(error.message + error.hint).not.toContain('hunter2')
  })
})

test('a non-breaking space is pointed out', async () => {
  await expect(parsePayload({ text: 'a:\u00a0b\n  c: 1', format: 'yaml' })).rejects.toMatchObject({
    hint: expect.stringContaining('non-breaking'),
  })
})

describe('limits', () => {
  const laughs = Array.from({ length: 40 }, (_, at) => `a${at + 1}: &a${at + 1} [*a${at}, *a${at}]`).join(
    '\n',
  )

  test.each([
    ['json', '['.repeat(100_000), 'input/too-deep'],
    ['yaml', `a: ${'['.repeat(100_000)}`, 'input/too-deep'],
    ['yaml', '- '.repeat(100_000), 'input/too-deep'],
    ['xml', '<a>'.repeat(100_000), 'input/too-deep'],
    ['form', `a${'[b]'.repeat(100_000)}=1`, 'input/too-deep'],
    ['yaml', `a0: &a0 x\n${laughs}`, 'input/too-large'],
    ['xml', '<!DOCTYPE a [<!ENTITY b "x"><!ENTITY c "&b;&b;">]><a>&c;</a>', 'input/syntax'],
  ])('%s past a limit is refused (%#)', async (format, text, code) => {
    await expect(parsePayload({ text, format })).rejects.toMatchObject({ code })
  })

  test('256 levels are read', async () => {
    const payload = await parsePayload({ text: `${'['.repeat(256)}1${']'.repeat(256)}` })
    expect(select(payload, '$..*..*..*..*..*')).toHaveLength(1)
  })

  test('a filter that backtracks for ever is stopped', async () => {
    const payload = await parsePayload({ text: `["${'a'.repeat(60)}!"]` })
    expect(() => select(payload, "$[?match(@, '(a+)+')]")).toThrow('takes too long')
  })
})

describe('fuzzing', () => {
  const CHARACTERS = Array.from(`"'\\^$\`&=%[]{}<>/:;,#|!*-?@ \n\r\ta1é`)
  const PIECES = [
    ...CHARACTERS,
    ...`curl ~curl.exe ~ -d ~ -H ~ -F ~ -u ~ -b ~ -G ~ --data-urlencode ~ --json ~$'~^"~\\u~\\x~<<~%ff`.split(
      '~',
    ),
    ...'Content-Type: ~multipart/form-data; boundary=b~\n--b\n~Transfer-Encoding: chunked\n~\n\n'.split('~'),
    ...'https://example.com/~<a>~</a>~<![CDATA[~]]>~a: ~- ~&a ~*a~!!int ~---\n~null'.split('~'),
  ]
  const soup = fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 30 })
  const OPENINGS = { curl: 'curl example.com ', http: 'POST / HTTP/1.1\n' }

  test.each(FORMAT_IDS)('%s gives ranges inside the text, or a coded error', async (format) => {
    const property = fc.asyncProperty(fc.array(soup, { minLength: 10 }), async (texts) => {
      for (const text of texts.map((rest) => (OPENINGS[format] ?? '') + rest)) {
        const leaves = await parsePayload({ text, format }).then(allLeaves, (error) => {
          if (error instanceof SealbenchError) return []
          throw error
        })
        expect(
          leaves.filter(({ start, end }) => !(0 <= start && start <= end && end <= text.length)),
        ).toEqual([])
      }
    })
    await fc.assert(property)
  })
})
