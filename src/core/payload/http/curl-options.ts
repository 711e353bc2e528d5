import { type Embedded, part } from '../embed'
import type { Word } from '../shell/word'

export interface CurlOption {
  /** The long name; `url` for a bare argument. */
  name: string
  value?: Embedded
}

export const DATA_OPTION = /^(data(-ascii|-binary|-raw|-urlencode)?|json)$/
export const FORM_OPTION = /^form(-string)?$/

const LONG_NAMES: Record<string, string> = {
  A: 'user-agent',
  b: 'cookie',
  d: 'data',
  e: 'referer',
  F: 'form',
  G: 'get',
  H: 'header',
  I: 'head',
  T: 'upload-file',
  U: 'proxy-user',
  u: 'user',
  X: 'request',
}

const SHORT_WITH_VALUE = /[AbcCdDeEFHKmoPQrtTuUwxXyYz]/
const LONG_WITH_VALUE = new Set(
  `aws-sigv4 cacert capath cert cert-type ciphers config connect-timeout connect-to continue-at cookie cookie-jar
  data data-ascii data-binary data-raw data-urlencode dump-header form form-string header interface json key
  key-type limit-rate max-filesize max-redirs max-time noproxy oauth2-bearer output output-dir pass proto proxy
  proxy-header proxy-user range referer request resolve retry retry-delay retry-max-time stderr trace trace-ascii
  unix-socket upload-file url url-query user user-agent variable write-out`.split(/\s+/),
)

/** Pairs options with their values, as in `-H x`, `-Hx`, `-sSH x` and `--header=x`. */
export function readOptions(words: readonly Word[]): CurlOption[] {
  const options: CurlOption[] = []
  const remaining = words.values()
  const nextWord = (): Word | undefined => remaining.next().value
  for (const word of remaining) {
    const long = /^--([\w.-]+)(=)?/.exec(word.text)
    if (long?.[1]) {
      const separate = LONG_WITH_VALUE.has(long[1]) && !long[2]
      options.push({
        name: long[1],
        value: long[2] ? part(word, long[0].length) : separate ? nextWord() : undefined,
      })
    } else if (word.text.startsWith('-')) {
      const valued = word.text.search(SHORT_WITH_VALUE)
      for (const letter of word.text.slice(1, valued < 0 ? undefined : valued)) {
        options.push({ name: LONG_NAMES[letter] ?? letter })
      }
      if (valued < 0) continue
      const value = valued + 1 < word.text.length ? part(word, valued + 1) : nextWord()
      options.push({ name: LONG_NAMES[word.text.charAt(valued)] ?? word.text.charAt(valued), value })
    } else {
      options.push({ name: 'url', value: word })
    }
  }
  return options
}
