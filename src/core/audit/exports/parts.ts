import { randomUUID } from 'node:crypto'
import { jsonText } from './escape'

/** An export in pieces. That of a large schema is longer than a string can be. */
export type Parts = Iterable<string>

const BATCH_SIZE = 500

export function* batchesOf<Item>(items: readonly Item[]): Iterable<Item[]> {
  for (let at = 0; at < items.length; at += BATCH_SIZE) yield items.slice(at, at + BATCH_SIZE)
}

/** A JSON document with one long list in it, whose entries are made as they are written. */
export function* jsonParts<Item>(
  around: (list: unknown[]) => object,
  items: readonly Item[],
  entryOf: (item: Item) => object,
): Parts {
  const gap = randomUUID()
  const [head = '', tail = ''] = jsonText(around(items.length > 0 ? [gap] : [])).split(`"${gap}"`)
  const newLine = head.slice(head.lastIndexOf('\n'))
  let separator = ''
  yield head
  for (const batch of batchesOf(items)) {
    const entries = jsonText(batch.map(entryOf)).slice('[\n  '.length, -'\n]\n'.length)
    yield separator + entries.replaceAll('\n  ', newLine)
    separator = `,${newLine}`
  }
  yield tail
}
