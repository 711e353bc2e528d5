import { afterEach, expect, test, vi } from 'vitest'
import { SecretClipboard } from './secret-clipboard'

afterEach(() => vi.useRealTimers())

function setUp() {
  vi.useFakeTimers()
  const system = {
    text: '',
    readText: () => system.text,
    writeText: (text) => void (system.text = text),
    clear: () => void (system.text = ''),
  }
  return { system, secrets: new SecretClipboard(system) }
}

test('a secret leaves a minute after it was last copied', async () => {
  const { system, secrets } = setUp()
  await secrets.copy('key')
  await vi.advanceTimersByTimeAsync(30_000)
  await secrets.copy('key')
  await vi.advanceTimersByTimeAsync(59_999)
  expect(system.text).toBe('key')
  await vi.advanceTimersByTimeAsync(1)
  expect(system.text).toBe('')
})

test('what was copied since is left alone', async () => {
  const { system, secrets } = setUp()
  await secrets.copy('key')
  system.text = 'a shopping list'
  await vi.advanceTimersByTimeAsync(60_000)
  expect(system.text).toBe('a shopping list')
})
