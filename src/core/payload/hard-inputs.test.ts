import { describe, expect, test } from 'vitest'
import { decodeText } from '../input/decode'
import { decryptText, encryptText, valuesOf, withoutTokens } from '../testing/protect'
import { foldFields } from './fields'
import { parsePayload } from './parse'

const CARD = '4242424242424242'
const OTHER_CARD = '5555555555554444'
const pathsOf = async (text) => foldFields(await parsePayload({ text })).map(({ path }) => path)

describe('what a parse and print would spoil', () => {
  test.each([
    [
      'big and decimal numbers',
      `{"id":9007199254740993,"amount":10.50,"card":"${CARD}"}`,
      'card',
      '{"id":9007199254740993,"amount":10.50,"card":"TOKEN"}',
    ],
    [
      'an encrypted number',
      '{"a":9007199254740993,"b":10.50,"c":-1E+3}',
      '$.*',
      '{"a":"TOKEN","b":"TOKEN","c":"TOKEN"}',
    ],
    [
      'duplicate keys',
      `{"card":"${CARD}","card":"${OTHER_CARD}"}`,
      '$.card',
      '{"card":"TOKEN","card":"TOKEN"}',
    ],
    ['duplicate parents', '{"a":{"b":1},"a":{"b":2}}', '$.a.b', '{"a":{"b":"TOKEN"},"a":{"b":"TOKEN"}}'],
    ['key order', '{"name":"Ann","20":"b","3":"a"}', 'name', '{"name":"TOKEN","20":"b","3":"a"}'],
    [
      'spaces, empty text and null',
      '{"a":" x ","b":"","c":null}',
      '$.*',
      '{"a":"TOKEN","b":"TOKEN","c":null}',
    ],
    ['comments', '// one\n{"a": /* two */ true,}', 'a', '// one\n{"a": /* two */ "TOKEN",}'],
    ['a bare value', '"secret"\n', '$', '"TOKEN"\n'],
    [
      'names of prototypes',
      '{"__proto__":{"constructor":"x"}}',
      '$.__proto__.constructor',
      '{"__proto__":{"constructor":"TOKEN"}}',
    ],
    [
      'form arrays',
      `card[]=${CARD}&card[]=${OTHER_CARD}&note=a%20b`,
      'card[]',
      'card[]=TOKEN&card[]=TOKEN&note=a%20b',
    ],
    ['encoded form names', `card%5Bnumber%5D=${CARD}&x=1`, 'card[number]', 'card%5Bnumber%5D=TOKEN&x=1'],
    ['a pasted byte order mark', '\ufeff{"email":"a@example.com"}', 'email', '\ufeff{"email":"TOKEN"}'],
    [
      'a title and empty rows',
      'Export\r\n\r\nid;email\r\n;\r\n1;a@example.com\r\n2;\r\n',
      'EMAIL',
      'Export\r\n\r\nid;email\r\n;\r\n1;TOKEN\r\n2;\r\n',
    ],
    ['delimiters inside quoted cells', 'a;b\n1;"x|y\nx|y\nx|y"\n', 'a', 'a;b\nTOKEN;"x|y\nx|y\nx|y"\n'],
    ['YAML aliases', 'a: &x secret\nb: *x\n', 'b', 'a: &x TOKEN\nb: *x\n'],
    ['several YAML documents', 'a: 1\n---\na: two\n', 'a', 'a: TOKEN\n---\na: TOKEN\n'],
    ['CDATA', '<a><b><![CDATA[x<y]]></b></a>', '$.a.b', '<a><b><![CDATA[TOKEN]]></b></a>'],
    [
      'a header',
      'GET / HTTP/1.1\r\nX-Api-Key: k1\r\n\r\n',
      'x-api-key',
      'GET / HTTP/1.1\r\nX-Api-Key: TOKEN\r\n\r\n',
    ],
    [
      'a query',
      'GET /a?email=a%40example.com&b=1 HTTP/1.1\n\n',
      'query:email',
      'GET /a?email=TOKEN&b=1 HTTP/1.1\n\n',
    ],
  ])('%s', async (_, text, selector, expected) => {
    const encrypted = await encryptText(text, [selector])
    expect(withoutTokens(encrypted.text)).toBe(expected)
    expect((await decryptText(encrypted.text)).text).toBe(text)
  })

  test('a duplicate key is pointed out', async () => {
    const { notices } = await encryptText('{"a":1,\n "a":2}', ['a'])
    expect(notices).toMatchObject([{ place: { line: 2, column: 2 } }])
  })

  test('fields keep their source order, and array items fold into one', async () => {
    expect(await pathsOf('{"name":"Ann","20":"b","3":[{"e":1},{"e":2}]}')).toEqual([
      '$.name',
      "$['20']",
      "$['3'][*]",
      "$['3'][*].e",
    ])
  })

  test('a token is left alone, and a JWT or an API key is not', async () => {
    const once = await encryptText(
      '{"a":"x","jwt":"eyJhbGciOiJub25lIn0.eyJzdWIiOiJhbm4ifQ.","key":"ev:key:1:abc:def:ghi"}',
      ['a'],
    )
    const twice = await encryptText(once.text, ['$.*'])
    expect(twice).toMatchObject({ encrypted: 2, alreadyEncrypted: 1 })
    expect(JSON.parse(twice.text).a).toBe(JSON.parse(once.text).a)
  })

  test('a correct Content-Length stays correct', async () => {
    const { text } = await encryptText('POST / HTTP/1.1\r\nContent-Length: 10\r\n\r\n{"a":"é"}', ['a'])
    const [head, body] = text.split('\r\n\r\n')
    expect(head).toContain(`Content-Length: ${Buffer.byteLength(body)}`)
  })

  test('half a surrogate pair is refused, since encryption would lose it', async () => {
    await expect(encryptText('{"a":"\\ud83d"}', ['a'])).rejects.toMatchObject({ code: 'input/encoding' })
  })
})

describe('curl', () => {
  const CARETS = 'curl ^"https://api.example.com/pay^" ^\n  --data-raw ^"^{^\\^"cvc^\\^":^\\^"123^\\^"^}^"'

  test.each([
    [
      String.raw`curl https://api.example.com/pay --data-raw $'{"name":"O\'Neil\u0021","note":"a\\nb"}'`,
      '{"name":"O\'Neil!","note":"a\\nb"}',
    ],
    [CARETS, '{"cvc":"123"}'],
    [CARETS.replace('\n', '\r\n'), '{"cvc":"123"}'],
    [CARETS.replace('curl', 'curl.exe'), '{"cvc":"123"}'],
    ['curl https://api.example.com/pay \\\r\n -d "card[cvc]"=123 -d name=Ann', 'card[cvc]=123&name=Ann'],
    [`$ curl -sS -XPOST https://api.example.com/pay --json '{"a":1}' | jq .`, '{"a":1}'],
  ])('reads %s', async (command, body) => {
    const { message } = await parsePayload({ text: command })
    expect(message).toMatchObject({ method: 'POST', url: 'https://api.example.com/pay', body })
    const encrypted = await encryptText(command, ['$.*'])
    expect(encrypted.encrypted).toBeGreaterThan(0)
    expect(await valuesOf((await decryptText(encrypted.text)).text)).toEqual(await valuesOf(command))
  })

  test('exposes headers, the query and the user', async () => {
    expect(await valuesOf(`curl 'https://example.com/?q=a%20b' -u ann:pw -H 'X-Token: t1'`)).toEqual(
      expect.arrayContaining([
        ['q', 'a b'],
        ['X-Token', 't1'],
        ['credentials', 'ann:pw'],
      ]),
    )
  })
})

describe('encodings', () => {
  const CSV = 'email,name\nann@example.com,Zoë\n'

  test.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${CSV}`)],
    ['UTF-16 with a mark', Buffer.from(`\ufeff${CSV}`, 'utf16le')],
    ['UTF-16 without one', Buffer.from(CSV, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${CSV}`, 'utf16le').swap16()],
    ['Windows-1252', Buffer.from(CSV, 'latin1')],
  ])('%s reads like UTF-8', async (_, bytes) => {
    expect((await decodeText(bytes)).text).toBe(CSV)
  })

  test('gzip is named, not read as text', async () => {
    const bytes = Buffer.from('H4sIAAAAAAAAA6tWSi5LVrJSMjQyVqoFADvyoGUNAAAA', 'base64')
    await expect(decodeText(bytes)).rejects.toThrow('gzip')
  })
})
