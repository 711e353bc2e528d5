import { lastAtOrBefore } from '../../../shared/lines'
import type { FoundToken, Wrapper } from '../kind'

/** Escapes of URLs (even if applied twice), of JSON and shells (even if nested), and of XML. */
const ESCAPE =
  /%(?:25){0,2}([0-7][\da-f])|\\{1,7}(?:u00([0-7][\da-f])|([nrt/"$]))|&#(x[0-7]?[\da-f]|\d\d);|&quot;/gi
const CONTROLS: Record<string, string> = { n: '\n', r: '\r', t: '\t' }

function characterOf([, percent, unicode, letter, entity]: RegExpExecArray): string | undefined {
  if (letter) return /[NRT]/.test(letter) ? undefined : (CONTROLS[letter] ?? letter)
  const hex = percent ?? unicode
  const character = hex || entity ? String.fromCharCode(hex ? parseInt(hex, 16) : Number(`0${entity}`)) : '"'
  // No encoder escapes a letter or a digit, so this is a percent sign that happens to stand before two of them.
  return /[A-Za-z\d]/.test(character) ? undefined : character
}

/** A text with its escapes undone, and the way back to the source. */
export class Unescaped {
  readonly text: string
  private readonly source: string
  /** Pairs of offsets, in the text and in the source, that follow each escape. */
  private offsets = new Uint32Array(0)
  private count = 0

  constructor(source: string) {
    this.source = source
    let text = ''
    let parts: string[] = []
    let copied = 0
    let length = 0
    ESCAPE.lastIndex = 0
    for (let match = ESCAPE.exec(source); match; match = ESCAPE.exec(source)) {
      const character = characterOf(match)
      if (character === undefined) continue
      parts.push(source.slice(copied, match.index), character)
      length += match.index - copied + 1
      copied = ESCAPE.lastIndex
      this.remember(length, copied)
      if (parts.length < 8192) continue
      text += parts.join('')
      parts = []
    }
    this.text = this.count === 0 ? source : text + parts.join('') + source.slice(copied)
  }

  /** The same token, with its range in the source and any escapes in it as a wrapper. */
  inSource(found: FoundToken): FoundToken {
    if (this.count === 0) return found
    const [start, end] = [this.sourceOffset(found.start), this.sourceOffset(found.end)]
    if (end - start === found.end - found.start) return { ...found, start, end }
    return {
      ...found,
      start,
      end,
      wrappers: [escapesOf(this.source.slice(start, end)), ...(found.wrappers ?? [])],
    }
  }

  private sourceOffset(offset: number): number {
    const index = lastAtOrBefore(this.count, (at) => this.offsets[at * 2] ?? 0, offset)
    return offset - (this.offsets[index * 2] ?? 0) + (this.offsets[index * 2 + 1] ?? 0)
  }

  private remember(offset: number, sourceOffset: number): void {
    if (this.count * 2 === this.offsets.length) {
      const larger = new Uint32Array(Math.max(16, this.offsets.length * 2))
      larger.set(this.offsets)
      this.offsets = larger
    }
    this.offsets[this.count * 2] = offset
    this.offsets[this.count++ * 2 + 1] = sourceOffset
  }
}

/** Escapes what the source escaped, as it did. Percent-encoding also takes in all that a URL would misread. */
function escapesOf(spelled: string): Wrapper {
  const percent = /%(?:25){0,2}(?=[0-7][\da-f])/i.exec(spelled)?.[0]
  return {
    name: percent ? 'percent-encoding' : spelled.includes('&') ? 'XML entities' : 'backslash escapes',
    wrap(inner) {
      const spellings = new Map(
        [...spelled.matchAll(new RegExp(ESCAPE))].map((match) => [characterOf(match), match[0]]),
      )
      return inner.replace(/[^\w.~-]/g, (character) => {
        const hex = character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')
        const leftAlone = !percent || (character !== '+' && spelled.includes(character))
        return spellings.get(character) ?? (leftAlone ? character : percent + hex)
      })
    },
  }
}
