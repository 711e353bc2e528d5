import { SealbenchError } from '../../shared/errors'

/** When to judge the certificates: now, when the document says it was made, or a given time. */
export type AsOf = 'now' | 'document' | Date

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?) ?(Z|UTC|[+-]\d\d:?\d\d)?)?$/

/** A time with no zone is in UTC, so that a script means the same on every machine. */
export function parseAsOf(given: string): AsOf {
  const text = given.trim().toUpperCase()
  if (text === 'NOW') return 'now'
  if (text === 'DOCUMENT') return 'document'
  if (/^(\d{10}|\d{13})$/.test(text)) return new Date(Number(text.padEnd(13, '0')))
  const [, day = '', clock = '00:00', zone = 'Z'] = ISO_TIME.exec(text) ?? []
  const time = new Date(`${day}T${clock}${zone.replace('UTC', 'Z')}`)
  // Date would turn 30 February into March.
  if (!Number.isNaN(+time) && new Date(day).toISOString().startsWith(day)) return time
  throw new SealbenchError('usage/time', 'That is not a time.', {
    hint: 'Write it as 2025-01-31T09:30:00Z, as Unix seconds, or as "document" for the document’s own.',
  })
}

export function isoSeconds(time: Date): string {
  return time.toISOString().replace(/\.\d+Z$/, 'Z')
}
