import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { memoryKeychain, testRuntime } from '../testing/runtime'
import { fixture } from '../testing/vectors'
import { systemKeychain } from './keychain'
import { loadSandboxKeys, sandboxKeyFolder, sandboxKeyForSealing } from './sandbox-keys'

const idsOf = async (runtime) => (await loadSandboxKeys(runtime)).keys.map(({ id }) => id)
const withoutLibsecret = () =>
  systemKeychain({
    load: () => Promise.reject(new Error('libsecret-1.so.0')),
    setting: undefined,
    patienceMs: 50,
  })

test('the key is made once, in the keychain and not on disk', async () => {
  const runtime = testRuntime({ env: {} })
  const { id } = await sandboxKeyForSealing(runtime)
  expect(await sandboxKeyForSealing(runtime)).toMatchObject({ id, place: 'keychain' })
  expect(readdirSync(runtime.home)).toEqual([])
})

test('with no keychain it goes to a file that only its owner can read', async () => {
  const runtime = testRuntime({ env: {}, keychain: withoutLibsecret() })
  const { id } = await sandboxKeyForSealing(runtime)
  expect(await sandboxKeyForSealing(runtime)).toMatchObject({ id, place: 'file' })
  const { mode } = statSync(join(sandboxKeyFolder(runtime.home), `${id}.json`))
  expect(mode & 0o777).toBe(process.platform === 'win32' ? 0o666 : 0o600)
})

test('a key made while the keychain is locked does not replace the first', async () => {
  const store = { entries: new Map(), locked: false }
  const { home } = testRuntime()
  const started = () => testRuntime({ env: {}, home, keychain: memoryKeychain(store) })
  const first = await sandboxKeyForSealing(started())
  store.locked = true
  const second = await sandboxKeyForSealing(started())
  store.locked = false
  expect(second.id).not.toBe(first.id)
  expect(await idsOf(started())).toEqual([first.id, second.id])
})

test('two processes that start at once both keep their key', async () => {
  const runtime = testRuntime({ env: {} })
  const made = await Promise.all([sandboxKeyForSealing(runtime), sandboxKeyForSealing(runtime)])
  expect(await idsOf(runtime)).toEqual(expect.arrayContaining(made.map(({ id }) => id)))
})

test('a damaged key file is passed over and left as it is', async () => {
  const runtime = testRuntime({ env: {}, keychain: withoutLibsecret() })
  const { id } = await sandboxKeyForSealing(runtime)
  const path = join(sandboxKeyFolder(runtime.home), `${id}.json`)
  writeFileSync(path, '{"version":1,"priv')
  expect((await sandboxKeyForSealing(runtime)).id).not.toBe(id)
  expect(readFileSync(path, 'utf8')).toBe('{"version":1,"priv')
})

test('a version 1 record opens from a file and from the keychain', async () => {
  const [name] = readdirSync(fixture('stored/sandbox-keys'))
  const id = name.replace('.json', '')
  const record = readFileSync(fixture(`stored/sandbox-keys/${name}`), 'utf8')
  const runtime = testRuntime({
    env: {},
    keychain: memoryKeychain({ entries: new Map([[`sandbox-key/${id}`, record]]) }),
  })
  cpSync(fixture('stored/sandbox-keys'), sandboxKeyFolder(runtime.home), { recursive: true })
  expect(await idsOf(runtime)).toEqual([id, id])
})

test.each(['abc', '0'.repeat(64), 'f'.repeat(64)])('SEALBENCH_SANDBOX_KEY=%s is refused', async (key) => {
  const runtime = testRuntime({ env: { SEALBENCH_SANDBOX_KEY: key } })
  await expect(loadSandboxKeys(runtime)).rejects.toMatchObject({ code: 'key/invalid' })
})
