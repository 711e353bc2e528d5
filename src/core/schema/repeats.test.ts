import { expect, test } from 'vitest'
import { read } from './testing/read'

const text = { type: 'string' }

test.each([
  ['a.graphql', 'type A { a: Int }\nextend type A { a: Int, b: Int }', 'A.a,A.b'],
  [
    'a.ts',
    'interface A { a: string; o: { x: 1 } }\ninterface A { a: string; o: { x: 1; y: 2 } }',
    'A.a,A.o.x,A.o.y',
  ],
  ['a.ts', 'interface A { a: string | { z: string } }', 'A.a,A.a.z'],
  ['a.sql', 'CREATE TABLE u (x int);\nDROP TABLE u;\nCREATE TABLE u (x int, y int);', 'u.x,u.y'],
  [
    'a.json',
    { title: 'A', properties: { a: text }, $defs: { A: { properties: { a: text, b: text } } } },
    'A.a,A.b',
  ],
  [
    'a.py',
    'class X(BaseModel):\n class I(BaseModel):\n  a: str\n i: I\nclass Y(BaseModel):\n class I(BaseModel):\n  b: str\n i: I',
    'X.i.a,X.I.a,Y.i.b,Y.I.b',
  ],
])('%s lists what it declares twice once, case %#', async (name, source, expected) => {
  expect((await read(source, name)).paths.join()).toBe(expected)
})

test('a protected declaration does not hide an exposed one', async () => {
  const [bare, guarded] = ['model A {\n ssn String\n}\n', 'model A {\n ssn String /// @encrypted\n}\n']
  expect((await read(guarded, 'a.prisma')).fields['A.ssn'].protection).toBeDefined()
  for (const source of [bare + guarded, guarded + bare]) {
    const { paths, fields } = await read(source, 'a.prisma')
    expect(paths).toEqual(['A.ssn'])
    expect(fields['A.ssn'].protection).toBeUndefined()
  }
})
