import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { scratchFolder } from '../../core/testing/runtime'
import { UNWATCHED } from '../../core/work'
import { openFile } from './open'
import { writeRelayFile } from './relay-file'

const TEXT = '{\r\n  "destinationDomain": "api.example.com",\r\n  "routes": []\r\n}\r\n'
const ACCEPTED = { method: 'POST', path: '/login', selector: '$.password', note: 'It is checked there.' }

async function opened(bytes = TEXT) {
  const folder = scratchFolder()
  const path = join(folder, 'relay.json')
  writeFileSync(path, bytes)
  const result = await openFile({ name: 'relay.json' }, path, UNWATCHED)
  return { folder, path, kind: result.kind, ...result.document }
}

describe('a relay on disk', () => {
  it('is saved as it was found, in UTF-16 too, with nothing beside it', async () => {
    const bytes = Buffer.from(`\ufeff${TEXT}`, 'utf16le')
    const { folder, path, content, file } = await opened(bytes)
    await writeRelayFile(path, content, file)
    expect(readFileSync(path)).toEqual(bytes)
    expect(readdirSync(folder)).toEqual(['relay.json'])
  })

  it('can be saved again and again', async () => {
    const { path, file } = await opened()
    const first = await writeRelayFile(path, { text: `${TEXT} `, acceptances: [ACCEPTED] }, file)
    await writeRelayFile(path, { text: TEXT, acceptances: [ACCEPTED] }, first)
    expect((await openFile({}, path, UNWATCHED)).document.content).toEqual({
      text: TEXT,
      acceptances: [ACCEPTED],
    })
  })

  it.each(['relay.json', 'relay.accepted.json'])('is not overwritten once %s has changed', async (name) => {
    const { folder, path, file } = await opened()
    const theirs = '{"version": 1, "accepted": []}'
    writeFileSync(join(folder, name), theirs)
    await expect(writeRelayFile(path, { text: 'mine', acceptances: [ACCEPTED] }, file)).rejects.toMatchObject(
      {
        code: 'store/changed-on-disk',
      },
    )
    expect(readFileSync(join(folder, name), 'utf8')).toBe(theirs)
    expect(readFileSync(path, 'utf8')).not.toBe('mine')
  })

  it('is written again after it was deleted', async () => {
    const { path, content, file } = await opened()
    rmSync(path)
    await writeRelayFile(path, content, file)
    expect(readFileSync(path, 'utf8')).toBe(TEXT)
  })

  it('opens with broken JSON, so that it can be mended', async () => {
    expect((await opened('{"destinationDomain": "a.example.com" "routes": [')).kind).toBe('relay')
  })

  it('is not mistaken for a request that mentions routes', async () => {
    expect((await opened(`curl https://a.example.com/trips --json '{"routes": []}'`)).kind).toBe('sample')
  })
})
