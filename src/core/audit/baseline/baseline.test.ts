import { cpSync, readFileSync, renameSync, rmSync } from 'node:fs'
import { expect, test } from 'vitest'
import { driftFails } from '../../../shared/audit'
import { fixture, readJson } from '../../testing/vectors'
import { auditPaths } from '../audit'
import { fieldsOf } from '../model'
import { AWKWARD_NAMES, folderWith, jsonSchema, TEXT } from '../testing/schemas'
import { review, saveBaseline } from './baseline'

const USER = { id: { type: 'integer' }, email: TEXT, colour: TEXT }
const NOT_PERSONAL = { class: 'safe', note: 'A shared mailbox.' }

function project(files = { 'api/user.json': jsonSchema('User', USER) }) {
  const place = folderWith(files)
  const baseline = place.at('baseline.json')
  const audit = async (path = '.') => ({ ...(await auditPaths([place.at(path)])), root: place.folder })
  return {
    ...place,
    baseline,
    save: async (edits, path) => saveBaseline(baseline, await audit(path), { edits }),
    compare: async (path) => review(await audit(path), { baseline }),
    text: () => readFileSync(baseline, 'utf8'),
  }
}

const dismissEmail = [{ file: 'api/user.json', path: 'User.email', override: NOT_PERSONAL }]
const summary = ({ drift }) =>
  drift.changes.map(({ change, path, newlyExposed }) => [change, path, newlyExposed])

test('lists fields added, removed and changed, and fails only on a newly exposed one', async () => {
  const { save, compare, write } = project()
  await save()
  expect((await compare()).drift).toEqual({ changes: [], models: [], unreadable: [] })

  write('api/user.json', jsonSchema('User', { id: TEXT, email: TEXT, size: TEXT }))
  const harmless = await compare()
  expect(summary(harmless)).toEqual([
    ['changed', 'User.id', false],
    ['added', 'User.size', false],
    ['removed', 'User.colour', false],
  ])
  expect([driftFails(harmless.drift), harmless.drift.models.length]).toEqual([false, 1])

  write('api/user.json', jsonSchema('User', { ...USER, ssn: TEXT }))
  expect(summary(await compare())).toEqual([['added', 'User.ssn', true]])
})

test('protection that is taken away fails, and a new protected field does not', async () => {
  const model = (fields) =>
    `from typing import Annotated\nfrom pydantic_encryption import BaseModel, Encrypted\n\nclass User(BaseModel):\n${fields}`
  const { save, compare, write } = project({ 'models.py': model('    ssn: Annotated[bytes, Encrypted]\n') })
  await save()
  write('models.py', model('    ssn: bytes\n    email: Annotated[bytes, Encrypted]\n'))
  expect(summary(await compare())).toEqual([
    ['changed', 'User.ssn', true],
    ['added', 'User.email', false],
  ])
})

test('is the same bytes in any checkout, in any field order, and when saved again', async () => {
  const first = project()
  const second = project({
    'api/user.json': jsonSchema('User', Object.fromEntries(Object.entries(USER).reverse())),
  })
  await first.save(dismissEmail)
  await second.save(dismissEmail)
  await second.save()
  expect(second.text()).toBe(first.text())
  expect(first.text()).not.toContain(first.folder)
})

test('an override follows its file through a rename, but does not cover a copy', async () => {
  const { save, compare, at } = project()
  await save(dismissEmail)
  cpSync(at('api/user.json'), at('api/another.json'))
  expect(summary(await compare())).toContainEqual(['added', 'User.email', true])

  rmSync(at('api/another.json'))
  renameSync(at('api/user.json'), at('person.json'))
  const moved = await compare()
  expect([summary(moved), fieldsOf(moved)[1].override]).toEqual([[], NOT_PERSONAL])
})

test('auditing one file neither reports nor drops the others', async () => {
  const { save, compare, text } = project({
    'api/user.json': jsonSchema('User', USER),
    'api/order.json': jsonSchema('Order', { iban: TEXT }),
  })
  await save(dismissEmail)
  const whole = text()
  expect(summary(await compare('api/order.json'))).toEqual([])
  await save([], 'api/order.json')
  expect(text()).toBe(whole)
})

test('a second version of a file is compared with the first, and saving it keeps both', async () => {
  const { save, compare, write, baseline } = project()
  await save(dismissEmail, 'api/user.json')
  write('user.v2.json', jsonSchema('User', { id: USER.id, email: TEXT, ssn: TEXT }))
  expect(summary(await compare('user.v2.json'))).toEqual([
    ['added', 'User.ssn', true],
    ['removed', 'User.colour', false],
  ])
  await save([], 'user.v2.json')
  expect(readJson(baseline).models.map(({ file }) => file)).toEqual(['api/user.json', 'user.v2.json'])
})

test('an override outlives its field, and can be taken back', async () => {
  const { save, compare, write, text } = project()
  await save(dismissEmail)
  const before = text()
  write('api/user.json', jsonSchema('User', { id: USER.id }))
  await save()
  expect(summary(await compare())).toEqual([])
  write('api/user.json', jsonSchema('User', USER))
  await save()
  expect(text()).toBe(before)
  await save([{ file: 'api/user.json', path: 'User.email' }])
  expect(text()).not.toContain('override')
})

test('a file of the baseline that can no longer be read fails the check', async () => {
  const { save, compare, write } = project({
    'user.json': jsonSchema('User', USER),
    'order.json': jsonSchema('Order', { iban: TEXT }),
  })
  await save()
  write('user.json', '{"properties": {"ssn": ')
  const { drift } = await compare()
  expect([drift.unreadable, drift.changes, driftFails(drift)]).toEqual([['user.json'], [], true])
})

test('any name survives a save', async () => {
  const names = [...AWKWARD_NAMES, '10', '9', 'a.b']
  const properties = Object.fromEntries([
    ...names.map((name) => [name, TEXT]),
    ['a', { type: 'object', properties: { b: TEXT } }],
  ])
  const { save, compare } = project({ 'odd.json': jsonSchema('__proto__', properties) })
  await save()
  expect(summary(await compare())).toEqual([])
})

test('opens version 1, and keeps the keys that it does not know', async () => {
  const stored = readJson(fixture('stored/audit-baseline.v1.json'))
  const { save, compare, write, baseline } = project()
  write('baseline.json', `\ufeff${JSON.stringify(stored, null, 4).replaceAll('\n', '\r\n')}`)
  const audit = await compare()
  expect([audit.drift, fieldsOf(audit)[1].class]).toEqual([
    { changes: [], models: [], unreadable: [] },
    'safe',
  ])
  await save()
  expect(readJson(baseline)).toEqual(stored)
})

test.each([
  ['{"kind": "sealbench-audit-baseline", "version": 2}', 'store/newer'],
  ['{"kind": "sealbench-audit-baseline", "version": 1, "models": [{}]}', 'store/damaged'],
  ['{\n<<<<<<< HEAD\n}', 'store/damaged'],
  ['{"name": "my-app"}', 'store/not-a-baseline'],
  ['null', 'store/not-a-baseline'],
])('neither uses nor overwrites %s', async (content, code) => {
  const { save, compare, write, text } = project()
  write('baseline.json', content)
  await expect(compare('api')).rejects.toMatchObject({ code })
  await expect(save([], 'api')).rejects.toMatchObject({ code })
  expect(text()).toBe(content)
})
