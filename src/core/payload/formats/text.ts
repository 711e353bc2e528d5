import { type Payload, payloadOf, type Writer } from '../model'

export const writeVerbatim: Writer = (value) => value.text

/** Text with no structure is one value, less the line end that closes a file. */
export function parseText(source: string): Payload {
  const text = source.replace(/\r?\n$/, '')
  return payloadOf([
    { kind: 'leaf', key: 0, type: 'string', text, start: 0, end: text.length, write: writeVerbatim },
  ])
}
