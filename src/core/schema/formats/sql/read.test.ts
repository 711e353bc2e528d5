import fc from 'fast-check'
import { parse } from 'sql-parser-cst'
import { describe, expect, test } from 'vitest'
import { folderOf, read, readFiles, readFixture } from '../../testing/read'

describe('dumps', () => {
  test('of PostgreSQL', async () => {
    const { paths, fields, warnings } = await readFixture('shop.postgres.sql')
    expect(paths.join()).toBe(
      'users.id,users.email,users.Full Name,users.key,users.phones,users.tier,users.seen,auth.users.id,auth.users.owner_id,staff.id,staff.owner_id,staff.salary',
    )
    expect(fields).toMatchObject({
      'users.id': { primaryKey: true },
      'users.email': {
        declaredType: 'character varying(255)',
        nullable: false,
        unique: true,
        values: ['ann@example.com', 'bob@example.com'],
      },
      'users.key': { description: "The user's API key" },
      'users.phones': { array: true },
      'users.tier': { type: 'enum', choices: ['free', 'paid'] },
      'auth.users.owner_id': { foreignKey: 'users' },
    })
    expect(warnings).toEqual([])
  })

  test('of MySQL', async () => {
    const { paths, fields, warnings } = await readFixture('shop.mysql.sql')
    expect(paths.join()).toBe('cards.id,cards.pan,cards.brand,cards.holder_name,cards.cvv')
    expect(fields).toMatchObject({
      'cards.pan': { unique: true, description: "The holder's number; whole", values: ['4242424242424242'] },
      'cards.holder_name': { indexed: true, description: 'as embossed', values: ["O'Neil (Ann);", 'Bob'] },
    })
    expect(warnings).toEqual([])
  })

  test('of SQLite', async () => {
    const { paths, fields, warnings } = await readFixture('shop.sqlite.sql')
    expect(paths.join()).toBe('people.id,people.e mail,people.ssn,people.path,notes.body')
    expect(fields['people.path'].values).toEqual(['C:\\'])
    expect(warnings).toEqual([])
  })
})

test.each([
  ['a missing comma', 'CREATE TABLE a (\n b int NOT NULL\n ssn text\n);', 'a.b,a.ssn', [3]],
  [
    'an unclosed bracket',
    'CREATE TABLE a (\n b varchar(20,\n ssn text\n);\nCREATE TABLE c (d int);',
    'a.b,a.ssn,c.d',
    [1],
  ],
  ['a stray quote', "CREATE TABLE a (\n b text DEFAULT 'x,\n ssn text DEFAULT 'y'\n);", 'a.b,a.ssn', [2]],
  ['a misspelt statement', 'CREATE TABEL a (b int);\nnonsense here;\nCREATE TABLE c (d int);', 'c.d', [1, 2]],
  [
    'nonsense after a function',
    'CREATE FUNCTION f() AS $$ x $$;\nnonsense here;\nCREATE TABLE c (d int);',
    'c.d',
    [2],
  ],
  ['a misspelt change', 'CREATE TABLE a (b int);\nALTER TABLE a ADDD ssn text;', 'a.b', [2]],
  ['an unclosed comment', 'CREATE TABLE a (b int); /* oops\nCREATE TABLE c (d int);', 'a.b,c.d', [1]],
  [
    'rows without an end',
    'CREATE TABLE a (b int, c int);\nCOPY a FROM stdin;\n1\t2\nCREATE TABLE d (e int);',
    'a.b,a.c,d.e',
    [2],
  ],
  [
    'no semicolons',
    'create table a (b int) create table c (d int)\nalter table c add ssn text',
    'a.b,c.d,c.ssn',
    [],
  ],
  [
    'SQL Server',
    'CREATE TABLE [dbo].[a] ([b] [nvarchar](max))\nGO\nALTER TABLE a ADD c int, comment text\nGO',
    'a.b,a.c,a.comment',
    [],
  ],
  [
    'keywords as names',
    'CREATE TABLE a (key varchar(9), index int, period date, "check" text, KEY k (period));',
    'a.key,a.index,a.period,a.check',
    [],
  ],
  [
    'a template',
    'DO $$ BEGIN ALTER TABLE "{{ get "schema" }}".a ADD COLUMN IF NOT EXISTS ssn text; END$$;',
    'a.ssn',
    [],
  ],
  [
    'a way back',
    'CREATE TABLE a (b int, ssn text);\n-- +goose Down\nALTER TABLE a DROP COLUMN ssn;',
    'a.b,a.ssn',
    [],
  ],
  ['a clean-up', 'CREATE TABLE a (b int);\nDROP TABLE a;', 'a.b', []],
  [
    'a selection',
    'CREATE TABLE a AS SELECT u.email, lower(x) AS ssn, y::text, * FROM u;',
    'a.email,a.ssn,a.y',
    [1],
  ],
  ['rows alone', "INSERT INTO a (ssn) VALUES ('1') ON CONFLICT DO NOTHING;", 'a.ssn', []],
  [
    'renaming',
    'CREATE TABLE a (b int); ALTER TABLE a RENAME b TO ssn; ALTER TABLE a RENAME TO c;',
    'c.ssn',
    [],
  ],
])('%s loses no column', async (_, sql, expected, lines) => {
  const { paths, warned } = await read(sql, 'a.sql')
  expect(paths.join()).toBe(expected)
  expect(warned).toEqual(lines)
})

test('migrations in a folder build on each other, in numeric order', async () => {
  const folder = folderOf({
    '9_users.up.sql': 'CREATE TABLE users (id int, fax text, mail text); CREATE TABLE old (a int);',
    '9_users.down.sql': 'DROP TABLE users;',
    '10_more.up.sql':
      'ALTER TABLE users DROP fax, ADD ssn text; ALTER TABLE users RENAME mail TO email; DROP TABLE old;',
    '10_more.down.sql': 'ALTER TABLE users DROP ssn;',
  })
  expect((await readFiles(folder)).paths).toEqual(['users.id', 'users.email', 'users.ssn'])
})

test('agrees with sql-parser-cst on the columns of generated tables', async () => {
  const name = fc.oneof(
    fc.stringMatching(/^c_[a-z]{1,6}$/),
    fc.stringMatching(/^[a-z ;,()'-]{1,8}$/).map((inner) => `"${inner}"`),
  )
  const type = fc.constantFrom(
    'int',
    'numeric(10, 2)',
    'text[]',
    'timestamp with time zone',
    'character varying(9)',
  )
  const option = fc.constantFrom(
    '',
    'NOT NULL',
    "DEFAULT 'a,'')--'",
    "CHECK (x IN (1, ';'))",
    'REFERENCES p (a) ON DELETE SET NULL',
    '/* a, b int */',
    '-- c, d\n',
  )
  const columns = fc.uniqueArray(fc.tuple(name, type, option), { minLength: 1, selector: ([first]) => first })
  await fc.assert(
    fc.asyncProperty(columns, fc.constantFrom(' ', '\n', '\r\n'), async (list, space) => {
      const sql = `CREATE TABLE t (${list.map((parts) => parts.join(space)).join(`,${space}`)}, UNIQUE (x));`
      const { items } = parse(sql, { dialect: 'postgresql' }).statements[0].columns.expr
      const expected = items
        .filter((item) => item.type === 'column_definition')
        .map((item) => `t.${item.name.name}`)
      expect((await read(sql, 'a.sql')).paths).toEqual(expected)
    }),
  )
})
