import { copyFileSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { scratchFolder } from '../testing/runtime'
import { fixture, readJson } from '../testing/vectors'
import { RelayDraft } from './relay-draft'

const draftOf = (text) => ({ text, acceptances: [] })
const RELAY = draftOf('{"destinationDomain": "a.example.com", "routes": []}')

function setUp() {
  const home = scratchFolder()
  return { home, path: join(home, 'relay-draft.json'), store: new RelayDraft(home) }
}

describe('the draft of an unsaved relay', () => {
  it('opens version 1, and keeps keys that it does not know but not the last file', async () => {
    const { path, store } = setUp()
    copyFileSync(fixture('stored/relay-draft.json'), path)
    expect((await store.load()).draft).toMatchObject({
      acceptances: [{ selector: '$.password', location: 'json' }],
      file: { path: '/projects/shop/relay.json' },
    })
    await store.keep(RELAY)
    expect(readJson(path)).toEqual({ version: 1, ...RELAY, addedLater: true })
  })

  it('ends with the last of many, readable by its owner alone', async () => {
    const { path, store } = setUp()
    await Promise.all(Array.from({ length: 50 }, (_, at) => store.keep(draftOf(`{"routes": [${at}`))))
    expect(readJson(path).text).toBe('{"routes": [49')
    expect(statSync(path).mode & 0o077).toBe(process.platform === 'win32' ? 0o066 : 0)
  })

  it('is removed, even while a write is under way', async () => {
    const { home, store } = setUp()
    await Promise.all([store.keep(RELAY), store.keep(undefined)])
    expect(readdirSync(home)).toEqual([])
  })

  it.each([
    '{"card": {"number": "4242424242424242"}}',
    `curl https://a.example.com -d '{"routes": "4242424242424242"}'`,
    '{"a":'.repeat(100_000),
  ])('never takes other text that was pasted over the relay (%#)', async (pasted) => {
    const { path, store } = setUp()
    await store.keep(RELAY)
    await store.keep(draftOf(pasted))
    expect(readJson(path).text).toBe(RELAY.text)
  })

  it('sets a newer one aside', async () => {
    const { home, path, store } = setUp()
    writeFileSync(path, '{"version": 2}')
    expect(await store.load()).toEqual({ notice: expect.stringContaining('newer version') })
    await store.keep(RELAY)
    expect(readdirSync(home).map((name) => readFileSync(join(home, name), 'utf8'))).toContain(
      '{"version": 2}',
    )
  })
})
