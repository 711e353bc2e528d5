import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { fixture } from '../testing/vectors'
import { readOperations } from './operations'
import { read, readFixture } from './testing/read'

const operationsOf = async (name) =>
  (await readOperations({ text: readFileSync(fixture(`schemas/${name}`), 'utf8') })).operations

/** The places of a shape, as selectors, each with its gap. */
const places = (shape, path = '$') => [
  ...(shape.gap ? [`${path} ${shape.gap}`] : shape.scalar ? [path] : []),
  ...shape.members.flatMap((member) => places(member.shape, `${path}.${member.name}`)),
  ...(shape.items ? places(shape.items, `${path}[*]`) : []),
]

describe('OpenAPI', () => {
  test('lists components once, and what only an operation declares under it', async () => {
    const { paths, fields, warned } = await readFixture('shop.openapi.yaml')
    expect(paths).toEqual([
      ...['email', 'cards.number', 'notes', 'loyalty'].map((name) => `Customer.${name}`),
      'Card.number',
      'Login.password',
      ...['path.id', 'header.X-Api-Key', 'cookie.session', 'body.ssn', 'response.access_token'].map(
        (name) => `PUT /customers/{id}.${name}`,
      ),
    ])
    expect(fields['PUT /customers/{id}.body.ssn']).toMatchObject({
      type: 'string',
      origin: { line: 24, column: 17 },
    })
    expect(warned).toEqual([53])
  })

  test('spells bodies out, and marks what it cannot see into', async () => {
    const [update] = await operationsOf('shop.openapi.yaml')
    expect(update).toMatchObject({
      method: 'PUT',
      path: '/customers/{id}',
      basePaths: ['/v2', '/v1'],
      hosts: ['eu.shop.example'],
    })
    expect(update.requests.map(({ contentType }) => contentType)).toEqual([
      'application/json',
      'application/x-www-form-urlencoded',
    ])
    expect(places(update.requests[0].shape)).toEqual(
      expect.arrayContaining([
        '$.email',
        '$.cards[*].number',
        '$.parent.email',
        '$.parent.parent recursive',
        '$.notes free-form',
        '$.loyalty unresolved',
      ]),
    )
  })

  test('reads Swagger 2 bodies and forms', async () => {
    const [owners, login] = await operationsOf('pets.swagger.json')
    expect(owners).toMatchObject({ basePaths: ['/api'], hosts: ['pets.example'] })
    expect(places(owners.requests[0].shape)).toEqual(['$.phone'])
    expect(login.requests[0].contentType).toBe('application/x-www-form-urlencoded')
    expect((await readFixture('pets.swagger.json')).paths).toEqual([
      'Owner.phone',
      'POST /owners.response.reset_token',
      'POST /login.query.emails',
      'POST /login.body.password',
    ])
  })

  test('reads on after an example body, whatever is in it', async () => {
    const media =
      '{"example": {"a": "}\\"{", /* } */ "b": {}}, "schema": {"properties": {"example": {"properties": {"ssn": {}}}}}}'
    const text = `{"openapi": "3.0.0", "paths": {"/": {"put": {"requestBody": {"content": {"application/json": ${media}}}}}}}`
    expect((await read(text)).paths).toEqual(['PUT /.body.example.ssn'])
  })

  const ref = (at) => ({ $ref: `#/definitions/A${at}` })
  test('cuts doubling references, and keeps what is near the top', async () => {
    const definitions = Object.fromEntries(
      Array.from({ length: 60 }, (_, at) => [
        `A${at}`,
        { properties: { left: ref((at + 1) % 60), right: ref((at + 1) % 60), pan: { type: 'string' } } },
      ]),
    )
    const paths = { '/': { post: { parameters: [{ in: 'body', schema: ref(0) }] } } }
    const { operations } = await readOperations({
      text: JSON.stringify({ swagger: '2.0', paths, definitions }),
    })
    const all = places(operations[0].requests[0].shape)
    expect(all).toContain('$.right.right.pan')
    expect(all.some((place) => place.endsWith('too-large'))).toBe(true)
    expect(all.length).toBeLessThan(5000)
  })

  test('refuses shared path items that explode', async () => {
    const many = (make) => Array.from({ length: 1000 }, (_, at) => make(at))
    const item = { get: { parameters: many((at) => ({ in: 'query', name: `q${at}` })) } }
    const paths = Object.fromEntries(many((at) => [`/${at}`, { $ref: '#/item' }]))
    await expect(read({ openapi: '3.1.0', item, paths })).rejects.toMatchObject({ code: 'input/too-large' })
  })
})

describe('recorded traffic', () => {
  test('a HAR file folds requests to one path together, and warns of a body that was cut', async () => {
    const { paths, warned } = await readFixture('checkout.har')
    expect(paths).toEqual(
      ['query.email', 'header.authorization', 'body.cards.number', 'body.card.cvc', 'response.token'].map(
        (name) => `POST /orders/{id}/pay.${name}`,
      ),
    )
    expect(warned).toEqual([32])
  })

  test('its operations keep real paths and names on the wire', async () => {
    const operations = await operationsOf('checkout.har')
    expect(operations.map(({ path, requests }) => [path, ...places(requests[0].shape)])).toEqual([
      ['/orders/1041/pay', '$.cards[*].number'],
      ['/orders/77/pay', '$.card[cvc]'],
      ['/cut', '$ unreadable'],
    ])
  })

  test('a Postman collection is read through folders, variables and comments', async () => {
    const { paths, warnings } = await readFixture('shop.postman_collection.json')
    expect(paths).toEqual([
      'variables.base',
      'variables.token',
      ...['path.team', 'query.invite', 'body.age', 'body.email', 'response.api_key'].map(
        (name) => `POST /teams/:team/people.${name}`,
      ),
      'POST /login.body.password',
    ])
    expect(warnings).toEqual([])
    expect((await operationsOf('shop.postman_collection.json'))[1]).toMatchObject({
      path: '/login',
      basePaths: ['/v1'],
      hosts: ['shop.example'],
    })
  })
})

test('other text has no operations', async () => {
  expect(await readOperations({ text: 'curl https://shop.example -d a=1' })).toBeUndefined()
  expect(await readOperations({ text: '{"properties":{"a":{"type":"string"}}}' })).toBeUndefined()
})
