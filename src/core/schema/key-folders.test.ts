import { execFileSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { trackedFiles } from './git-index'
import { folderOf, readFiles } from './testing/read'

const git = (folder, command) =>
  execFileSync('git', ['-c', 'user.name=A', '-c', 'user.email=a@example.com', ...command.split(' ')], {
    cwd: folder,
    env: { PATH: process.env.PATH },
    encoding: 'utf8',
    stdio: 'pipe',
  })

/** A repository whose keys were committed first and ignored later. */
function repository(init = 'init') {
  const folder = folderOf({
    'app/a.sql': 'CREATE TABLE t (a int);',
    [`app/${'long'.repeat(40)}.txt`]: 'x',
    'app/sleutels-é/user-aes-local.key': 'x',
    'app/sleutels-é/user-rsa-local-private.pem': 'x',
    'other/b.sql': 'CREATE TABLE u (a int);',
  })
  for (const command of [init, 'add .', 'commit -m Add']) git(folder, command)
  writeFileSync(join(folder, '.gitignore'), 'sleutels-é/')
  return folder
}

const messages = async (folder) => (await readFiles(folder)).findings.map(({ message }) => message)
const TRACKED = [expect.stringContaining('sleutels-é holds 2 secret key files that git tracks')]

test.each([
  ['init', 'status'],
  ['init', 'add --intent-to-add .gitignore'],
  ['init', 'update-index --index-version 4'],
  ['init', 'update-index --split-index'],
  ['init --object-format=sha256', 'status'],
])('keys that were ignored too late are found after git %s and git %s', async (init, command) => {
  const folder = repository(init)
  git(folder, command)
  const listed = git(folder, 'ls-files -z').split('\0').filter(Boolean)
  expect((await trackedFiles(folder, Boolean)).sort()).toEqual(
    listed.map((path) => join(folder, path)).sort(),
  )
  expect(await messages(folder)).toEqual(TRACKED)
})

test('only keys under the audited folder count, and only until they are taken out of git', async () => {
  const folder = repository()
  expect(await messages(join(folder, 'app'))).toEqual(TRACKED)
  expect(await messages(join(folder, 'other'))).toEqual([])
  git(folder, 'rm -r --cached app/sleutels-é')
  expect(await messages(folder)).toEqual([])
})

test('a worktree has an index of its own', async () => {
  const folder = repository()
  git(folder, 'worktree add second')
  git(folder, 'rm -r --cached app/sleutels-é')
  writeFileSync(join(folder, 'second/.gitignore'), 'sleutels-é/')
  expect(await messages(join(folder, 'second'))).toEqual(TRACKED)
})

test('a damaged index is a warning, and the folder is still audited', async () => {
  const folder = repository()
  git(folder, 'update-index --index-version 4')
  const file = join(folder, '.git/index')
  const whole = readFileSync(file)
  await fc.assert(
    fc.asyncProperty(fc.nat(whole.length - 1), fc.nat(255), fc.boolean(), async (at, byte, cut) => {
      writeFileSync(file, cut ? whole.subarray(0, at) : Buffer.from(whole).fill(byte, at, at + 1))
      const outcome = await trackedFiles(folder, Boolean).catch(({ code }) => code)
      expect(Array.isArray(outcome) || outcome === 'input/unreadable').toBe(true)
    }),
  )
  writeFileSync(file, whole.subarray(0, 100))
  const { paths, warnings } = await readFiles(folder)
  expect(paths).toEqual(['t.a', 'u.a'])
  expect(warnings).toMatchObject([{ message: expect.stringContaining('index was not read') }])
})
