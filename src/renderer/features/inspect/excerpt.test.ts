import { expect, it } from 'vitest'
import { blockOf, excerptOf } from './excerpt'

it('shows whole, rightly numbered lines round any offset of a large text', () => {
  const text = Array.from({ length: 200_000 }, (_, index) => `${index + 1}\r\n`).join('')
  for (const offset of [0, 49_999, 100_000, 777_777, text.length - 1]) {
    const excerpt = excerptOf(text, blockOf(offset))
    expect(excerpt.text.startsWith(`${excerpt.skippedLines + 1}\r\n`)).toBe(true)
    expect(excerpt.text.endsWith('\n')).toBe(true)
    expect(excerpt.text[offset - excerpt.start]).toBe(text[offset])
  }
})
