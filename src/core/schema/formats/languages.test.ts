import { describe, expect, test } from 'vitest'
import { folderOf, read, readFiles, readFixture } from '../testing/read'

test('Prisma', async () => {
  const { paths, fields } = await readFixture('shop.prisma')
  expect(paths.join()).toBe(
    'User.id,User.email,User.tier,User.address.street,Address.street,Card.number,Card.userId',
  )
  expect(fields).toMatchObject({
    'User.email': {
      nullable: true,
      unique: true,
      alias: 'email_address',
      description: 'Where receipts go {if anywhere}',
    },
    'User.tier': { type: 'enum', choices: ['FREE', 'PAID'] },
    'Card.number': { indexed: true },
    'Card.userId': { foreignKey: 'User' },
  })
})

test('GraphQL', async () => {
  const { paths, fields } = await readFixture('shop.graphql')
  expect(paths.join()).toBe(
    'User.email,User.tier,User.phones,User.method.number,User.ssn,Card.number,Mutation.login.password',
  )
  expect(fields).toMatchObject({
    'User.email': { format: 'email', nullable: false, description: 'Where receipts go' },
    'User.phones': { array: true },
    'User.ssn': { markers: ['personal'] },
  })
})

test('protobuf', async () => {
  const { paths, fields } = await readFixture('shop.proto')
  expect(paths.join()).toBe(
    'User.email_address,User.phones,User.age,User.tier,User.addresses.street,User.card.number,User.iban,User.seen,User.Address.street,Card.number',
  )
  expect(fields).toMatchObject({
    'User.email_address': { markers: ['sensitive'], description: 'Where receipts go {if anywhere}' },
    'User.age': { type: 'integer', nullable: true },
    'User.tier': { type: 'enum' },
    'User.seen': { type: 'datetime' },
  })
})

test('TypeScript', async () => {
  const { paths, fields } = await readFixture('shop.ts')
  expect(paths.join()).toBe(
    'Stamped.createdAt,User.createdAt,User.email,User.tax-id,User.tier,User.role,User.cards.number,User.cards.cvv,User.address.street,Card.number,Card.cvv,Login.email,Login.password',
  )
  expect(fields).toMatchObject({
    'User.email': { type: 'string', nullable: true, description: 'Where receipts go' },
    'User.tax-id': { nullable: true, description: 'from the sign-up form' },
    'User.role': { type: 'enum', choices: ['admin', 'buyer'] },
  })
})

test.each([
  ['a.prisma', 'model A {\n  a Int\n  b ??? \n  ssn String\n}\nmodel B {\n  c Int\n}', 'A.a,A.ssn,B.c', [3]],
  ['a.prisma', 'model A {\n  a Int\n\nmodel B {\n  c Int\n}', 'A.a,B.c', [2]],
  ['a.prisma', 'type A {\n  ssn: String! @unique\n}', 'A.ssn', []],
  ['a.graphql', 'type A {\n  a: Int\n  b Int\n  ssn: String\n}\ntype B { c: Int }', 'A.a,A.ssn,B.c', [3]],
  ['a.graphql', 'type A {\n  a: Int\n\ntype B {\n  c: Int\n}', 'A.a,B.c', [2]],
  ['a.graphql', 'type A {\n  email(masked: Boolean): String\n}', 'A.email,A.email.masked', []],
  ['a.proto', 'message A {\n  int32 a = 1;\n  what is this;\n  string ssn = 2;\n}', 'A.a,A.ssn', [3]],
  ['a.proto', 'message A {\n  int32 a = 1;\n  string ssn = 1;\n}', 'A.a,A.ssn', [3]],
  ['a.proto', 'message A {\n  int32 a = 1\n  string ssn = 2;\n}', 'A.a,A.ssn', [3, 2]],
  [
    'a.proto',
    'syntax = "proto2";\nmessage A {\n  required int32 a = 1 [default = 2];\n  extensions 5 to 9;\n}\nextend A { optional string ssn = 5; }',
    'A.a,A.ssn',
    [],
  ],
  [
    'a.proto',
    'edition = "2023";\nmessage A { string __proto__ = 1; string constructor = 2; }',
    'A.constructor,A.__proto__',
    [],
  ],
  [
    'a.ts',
    'interface A {\n  a: number\n  b: = 3\n  ssn: string\n}\nexport interface B { c: string }',
    'A.a,A.ssn,B.c',
    [3],
  ],
  ['a.ts', 'interface A { a: ; ssn: string }', 'A.ssn', [1]],
  ['a.ts', 'type A = { a: number, b: { c: = 1, ssn: string }, d: string }', 'A.a,A.b.ssn,A.d', [1]],
  ['a.graphql', 'type A { a Int\n  ssn: String }', 'A.ssn', [1]],
  ['a.graphql', 'type A { a: Int, b Int, ssn: String }', 'A.a,A.ssn', [1]],
  ['a.ts', "import { Base } from './base'\ninterface A extends Base { a: number }", 'A.a', [2]],
  [
    'a.ts',
    'declare namespace N { interface A<T> { a: T }\ninterface A<T> { ssn: string } }',
    'A.a,A.ssn',
    [],
  ],
  ['a.ts', '@Entity() class A { @Column() ssn!: string; static b = 1; save() {} }', 'A.ssn', []],
])('untidy %s, case %#', async (name, text, expected, lines) => {
  const { paths, warned } = await read(text, name)
  expect(paths.join()).toBe(expected)
  expect(warned).toEqual(lines)
})

describe('names in other files of a folder', () => {
  test.each([
    [
      { 'a.ts': 'interface A extends B { a: C }', 'b.ts': 'interface B { ssn: string }\nenum C { X }' },
      'A.ssn,A.a,B.ssn',
    ],
    [
      {
        'a.proto': 'message A { geo.Place home = 1; }',
        'b.proto': 'package geo;\nmessage Place { string city = 1; }',
      },
      'A.home.city,Place.city',
    ],
    [{ 'a.prisma': 'model A {\n id Int\n bs B[]\n}', 'b.prisma': 'model B {\n id Int\n}' }, 'A.id,B.id'],
  ])('case %#', async (files, expected) => {
    expect((await readFiles(folderOf(files))).paths.join()).toBe(expected)
  })
})
