import { checkpoint, type Work } from '../work'

const AT_ONCE = 6

/** Maps slow items a few at a time, in order. After a failure no further item is begun. */
export async function inParallel<Item, Result>(
  items: readonly Item[],
  stage: string,
  work: Work,
  map: (item: Item) => Promise<Result>,
  atOnce = AT_ONCE,
): Promise<Result[]> {
  const results: Result[] = []
  const pending = items.entries()
  let done = 0
  let failed = false
  const lane = async (): Promise<void> => {
    try {
      for (const [index, item] of pending) {
        await checkpoint(work, { stage, done, total: items.length })
        if (failed) return
        results[index] = await map(item)
        done++
      }
    } catch (error) {
      failed = true
      throw error
    }
  }
  await Promise.all(Array.from({ length: atOnce }, lane))
  return results
}
