import { describe, expect, test } from 'vitest'
import { folderOf, read, readFiles, readFixture } from '../../testing/read'

const text = { type: 'string' }
const ref = (name) => ({ $ref: `#/$defs/${name}` })
const chain = (length, link) => ({
  $defs: Object.fromEntries(
    Array.from({ length: length + 1 }, (_, at) => [
      `A${at}`,
      at === length ? { properties: { ssn: text } } : link(ref(`A${at + 1}`), at),
    ]),
  ),
})

describe('paths', () => {
  test('follow references, allOf and oneOf, and list definitions under their own names', async () => {
    const { paths, fields } = await readFixture('customer.schema.json')
    expect(paths).toEqual([
      ...[
        'email',
        'password',
        'tax_id',
        'tier',
        'phones',
        'address.line1',
        'address.postcode',
        'payment.card_number',
        'payment.iban',
        'metadata',
        'created_at',
      ].map((name) => `Customer.${name}`),
      'Stamped.created_at',
      'Address.line1',
      'Address.postcode',
    ])
    expect(fields).toMatchObject({
      'Customer.email': {
        format: 'email',
        description: 'Where receipts go.',
        origin: { line: 6, column: 6 },
      },
      'Customer.password': { markers: ['writeOnly'] },
      'Customer.tax_id': { type: 'string', nullable: true, description: 'National tax number.' },
      'Customer.tier': { type: 'enum', choices: ['free', 'paid'] },
      'Customer.phones': { type: 'string', array: true },
      'Customer.created_at': { declaredIn: 'Stamped' },
    })
  })

  test.each([
    ['an untitled root', { type: 'object', properties: { email: text } }, ['email']],
    ['a list at the root', { type: 'array', items: { properties: { email: text } } }, ['email']],
    [
      'a root that only points at a definition',
      { ...ref('Node'), $defs: { Node: { properties: { ssn: text, next: ref('Node') } } } },
      ['Node.ssn'],
    ],
    ['properties alone', { email: text, age: { type: 'integer' } }, ['email', 'age']],
    [
      'a map',
      { properties: { cards: { additionalProperties: { properties: { pan: text } } } } },
      ['cards.pan'],
    ],
    [
      'a value or an object',
      { properties: { card: { anyOf: [text, { properties: { pan: text } }] } } },
      ['card', 'card.pan'],
    ],
    [
      'a conditional',
      { type: 'object', properties: { a: text }, else: { properties: { ssn: text } } },
      ['a', 'ssn'],
    ],
    [
      'a pointer into properties',
      { properties: { a: { properties: { pan: text } }, b: { $ref: '#/properties/a' } } },
      ['a.pan', 'b.pan'],
    ],
    [
      'an anchor',
      { properties: { a: { $ref: '#x' } }, $defs: { X: { $anchor: 'x', properties: { pan: text } } } },
      ['a.pan', 'X.pan'],
    ],
    [
      'an escaped pointer',
      { properties: { a: ref('x~1y%20z') }, $defs: { 'x/y z': { properties: { pan: text } } } },
      ['a.pan', 'x/y z.pan'],
    ],
    ['a definition that nothing uses', { $defs: { Ssn: text } }, ['Ssn']],
    [
      'keywords as names',
      '{"properties":{"type":{"type":"string"},"$ref":{},"properties":true,"__proto__":{}}}',
      ['type', '$ref', 'properties', '__proto__'],
    ],
    ['comments', '// exported\n{"properties": {/* "no": {} */ "a\\u0062": {"type": "string"},},}', ['ab']],
    [
      'a payload that has properties',
      { type: 'Feature', properties: { owner: 'Ann' } },
      ['type', 'properties.owner'],
    ],
  ])('of %s', async (_, schema, expected) => {
    const { paths, warnings } = await read(schema)
    expect(paths).toEqual(expected)
    expect(warnings).toEqual([])
  })
})

describe('references that multiply', () => {
  test('doubling gives little output', async () => {
    const { paths } = await read(chain(2000, (next) => ({ properties: { left: next, right: next } })))
    expect(paths).toContain('A2000.ssn')
    expect(paths.length).toBeLessThan(100)
  })

  test('a long line of inheritance keeps every field where it is declared, and says so', async () => {
    const { fields, warnings } = await read(
      chain(1500, (next, at) => ({ allOf: [next, next], properties: { [`f${at}`]: text } })),
    )
    for (let at = 0; at < 1500; at++) expect(fields[`A${at}.f${at}`]).toBeDefined()
    expect(Object.keys(fields).length).toBeLessThan(70_000)
    expect(warnings).toHaveLength(1)
  })

  test('a circle of aliases ends', async () => {
    expect(
      (await read({ properties: { ssn: ref('A') }, $defs: { A: ref('B'), B: ref('A') } })).paths,
    ).toEqual(['ssn'])
  })
})

describe('other files', () => {
  test('are read, and a missing one is a warning that keeps its field', async () => {
    const { paths, fields, warned } = await readFixture('split/order.json')
    expect(paths).toEqual(['Order.ship_to.street', 'Order.phone', 'Order.coupon', 'address.street'])
    expect(fields['Order.phone'].format).toBe('phone')
    expect(fields['address.street'].origin.file).toMatch(/address\.yaml$/)
    expect(warned).toEqual([6])
  })

  test('are listed once when their folder is read', async () => {
    expect((await readFixture('split')).paths.filter((path) => /^(address\.)?street/.test(path))).toEqual([
      'address.street',
    ])
  })

  test('are not read from outside the repository', async () => {
    const folder = folderOf({
      'other.json': JSON.stringify({ properties: { hidden: text } }),
      'project/.git/HEAD': '',
      'project/a.json': JSON.stringify({ properties: { a: { $ref: '../other.json' } } }),
    })
    const { paths, warnings } = await readFiles(`${folder}/project/a.json`)
    expect(paths).toEqual(['a'])
    expect(warnings[0].message).toContain('outside the project')
  })

  test('a remote one is named without its credentials', async () => {
    const { warnings } = await read({
      properties: { a: { $ref: 'https://ann:hunter2@host.example/a.json?key=abc' } },
    })
    expect(warnings[0].message).toBe(
      'The reference https://host.example/a.json was not followed. Remote references are never fetched.',
    )
  })
})
