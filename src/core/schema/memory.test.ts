import { join } from 'node:path'
import { beforeEach, expect, test, vi } from 'vitest'
import { MEGABYTE } from '../../shared/limits'
import { folderOf, read, readFiles } from './testing/read'

const heap = vi.hoisted(() => ({ heap_size_limit: 0 }))
vi.mock('node:v8', () => ({ getHeapStatistics: () => heap }))
const useHeap = (megabytes) => void (heap.heap_size_limit = megabytes * MEGABYTE)
// What Node reports under --max-old-space-size=512.
beforeEach(() => useHeap(560))

const TOO_LARGE = { code: 'input/too-large' }
const padded = (source, megabytes) => source.padEnd(megabytes * MEGABYTE + 1, '\n')
const repeat = (count, make, joint = '') =>
  Array.from({ length: count }, (_, index) => make(index)).join(joint)

test.each([
  ['a.ts', 'interface A { a: string }'],
  ['a.py', 'class A(BaseModel):\n  a: str'],
  ['a.graphql', 'type A { a: Int }'],
  ['a.prisma', 'model A {\n  a Int\n}'],
  ['a.proto', 'message A { int32 a = 1; }'],
])('%s may be 2 MB', async (name, source) => {
  const refusal = { ...TOO_LARGE, message: expect.stringContaining('larger than 2 MB') }
  await expect(read(padded(source, 2), name)).rejects.toMatchObject(refusal)
  await expect(read(padded(source, 2))).rejects.toMatchObject(refusal)
})

test('the limit on source code grows with the heap', async () => {
  useHeap(1072)
  expect((await read(padded('interface A { a: string }', 2), 'a.ts')).paths).toEqual(['A.a'])
})

test('a Python import that is too large is a warning', async () => {
  const folder = folderOf({
    'a.py': 'from .base import Base\nclass A(Base):\n  a: str',
    'base.py': padded('class Base(BaseModel):\n  b: str', 2),
  })
  const { paths, warnings } = await readFiles(join(folder, 'a.py'))
  expect(paths).toEqual(['A.a'])
  expect(warnings[0]).toMatchObject({
    file: join(folder, 'base.py'),
    message: expect.stringContaining('too large'),
  })
})

const request = { method: 'GET', url: '/a?b=1' }
const content = {
  mimeType: 'application/json',
  encoding: 'base64',
  text: btoa(`[${repeat(9000, () => '{"a":1}', ',')}]`),
}

test.each([
  ['rows.csv', `a,b\n${'1,2\n'.repeat(9000)}`],
  ['rows.json', `[${repeat(9000, () => '{"a":1}', ',')}]`],
  ['rows.yaml', '- a: 1\n'.repeat(9000)],
  ['keys.json', `{${repeat(4000, (index) => `"k${index}":1`, ',')}}`],
  ['tables.sql', repeat(2000, (index) => `CREATE TABLE t${index} (a int);\n`)],
  ['defs.json', `{"$defs":{${repeat(2000, (index) => `"M${index}":{"properties":{"a":{}}}`, ',')}}}`],
  ['calls.har', JSON.stringify({ log: { entries: Array.from({ length: 5000 }, () => ({ request })) } })],
  ['body.har', JSON.stringify({ log: { entries: [{ request, response: { content } }] } })],
])('%s is refused when it would not fit, and only then', async (name, text) => {
  expect((await read(text, name)).paths).not.toEqual([])
  useHeap(4)
  await expect(read(text, name)).rejects.toMatchObject(TOO_LARGE)
})

test('the rows of a dump take no room', async () => {
  useHeap(4)
  const dump = `CREATE TABLE t (a int);\n${'INSERT INTO t VALUES (1);\n'.repeat(9000)}`
  expect((await read(dump, 'a.sql')).paths).toEqual(['t.a'])
})

test('in a folder, a file that is too large is named and the rest is audited', async () => {
  useHeap(4)
  const folder = folderOf({
    'a.ts': padded('interface A { a: string }', 0.5),
    'b.sql': repeat(2000, (index) => `CREATE TABLE t${index} (a int);\n`),
    'c.sql': 'CREATE TABLE c (ssn text);',
  })
  const { paths, warnings } = await readFiles(folder)
  expect(paths).toEqual(['c.ssn'])
  expect(warnings.map(({ file }) => file)).toEqual([join(folder, 'a.ts'), join(folder, 'b.sql')])
})

test('the files of a folder count together', async () => {
  useHeap(4)
  const tables = repeat(800, (index) => `CREATE TABLE t${index} (a int);\n`)
  const { paths, warnings } = await readFiles(folderOf({ 'a.sql': tables, 'b.sql': tables }))
  expect(paths).toHaveLength(800)
  expect(warnings).toMatchObject([{ message: expect.stringContaining('With the files before it') }])
})
