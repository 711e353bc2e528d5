import type { FormatId } from '../../shared/payload'

export interface Detection {
  format: FormatId
  /** False where ordinary prose or a log could look the same. */
  certain: boolean
}

const SAMPLE_LENGTH = 16_384

const BY_FILE_NAME: [RegExp, FormatId][] = [
  [/\.(json[c5]?|har)$/i, 'json'],
  [/\.(ndjson|jsonl)$/i, 'ndjson'],
  [/\.(csv|tsv)$/i, 'csv'],
  [/\.ya?ml$/i, 'yaml'],
  [/\.xml$/i, 'xml'],
  [/(^|[\\/])\.env(\.[\w.-]+)?$|\.env$/i, 'env'],
]

const CURL = /^(?:[$>] +)?curl(?:\.exe)?\s/i
const HTTP_START_LINE =
  /^(?:[A-Z]{3,10} (?:\/|\*|https?:\/\/)\S*(?: HTTP\/[\d.]+)?|HTTP\/[\d.]+ \d{3}\b.*)[ \t]*$/i
const JSON_OPENING =
  /^(?:\{|\/[/*]|\[\s*(?:[[\]{"'“/]|(?:-?\d[\d.eE+-]{0,40}(?<!\d-\d+)|true|false|null)\s*(?:[,\]]|$)|$))/
const ENV_LINE = /^(?:export\s+)?[A-Za-z_][\w.-]*\s*=/
const YAML_LINE = /^(?:\s|---|\.\.\.|%YAML|-(?:\s|$)|(?:"[^"]*"|'[^']*'|[^,;\t:"]+):(?:\s|$))/

/** Guesses from the first lines and the file's name. */
export function detectFormat(text: string, fileName = ''): Detection {
  const body = text.trimStart()
  const lines = body
    .slice(0, SAMPLE_LENGTH)
    .split(/\r\n?|\n/, 200)
    .filter((line) => !/^\s*(#|$)/.test(line))
  const [first = ''] = lines
  const certainly = (format: FormatId): Detection => ({ format, certain: true })

  if (CURL.test(first.trimStart())) return certainly('curl')
  if (HTTP_START_LINE.test(first)) return certainly('http')
  const named = BY_FILE_NAME.find(([pattern]) => pattern.test(fileName))?.[1]
  if (named && named !== 'json') return certainly(named)
  if (startsWithJsonLine(body)) return certainly('ndjson')
  if (named || JSON_OPENING.test(body) || isJsonScalar(body)) return certainly('json')
  if (/^<[?!\p{L}_]/u.test(body)) return certainly('xml')
  return { format: guessLoosely(first, lines), certain: false }
}

function guessLoosely(first: string, lines: string[]): FormatId {
  if (/^[^\s=,;:"]+=/.test(first) && looksLikeForm(first, lines)) return 'form'
  if (ENV_LINE.test(first.trimStart())) return 'env'
  // The sample may end in the middle of a line.
  const whole = lines.length > 2 ? lines.slice(0, -1) : lines
  if (whole.length > 0 && whole.every((line) => YAML_LINE.test(line))) return 'yaml'
  const delimited = [',', ';', '\t', '|'].some(
    (delimiter) => lines.filter((line) => line.includes(delimiter)).length >= Math.max(2, lines.length / 2),
  )
  if (delimited) return 'csv'
  if (YAML_LINE.test(first)) return 'yaml'
  return lines.length > 1 && /^[\p{L}_][\p{L}\d_]*$/u.test(first) ? 'csv' : 'text'
}

function looksLikeForm(first: string, lines: string[]): boolean {
  if (!ENV_LINE.test(first)) return true
  if (lines.length > 1) return first.endsWith('&') || (lines[1] ?? '').trimStart().startsWith('&')
  if (/^[^=]*=(["']|\w+:\/\/)/.test(first)) return false
  return /&[^&=]+=/.test(first) || !/^[A-Z\d_]+=/.test(first)
}

function startsWithJsonLine(body: string): boolean {
  const lineEnd = body.search(/[\r\n]/)
  if (lineEnd < 0 || !/^[[{"\d]/.test(body)) return false
  const next = body.slice(lineEnd).trimStart()
  return next !== '' && !next.startsWith('/') && parsesAsJson(body.slice(0, lineEnd))
}

function isJsonScalar(body: string): boolean {
  return /^["\dtfn-]/.test(body) && parsesAsJson(body)
}

function parsesAsJson(text: string): boolean {
  try {
    JSON.parse(text)
    return true
  } catch {
    return false
  }
}
