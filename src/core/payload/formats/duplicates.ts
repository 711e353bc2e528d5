import { ellipsis } from '../../../shared/wording'
import type { Remark } from '../model'

/** Notes a key that an object already has. Readers disagree on which one counts, so all are kept. */
export function noteDuplicate(seen: Set<string>, key: string, offset: number, remarks: Remark[]): void {
  if (seen.has(key)) {
    remarks.push({
      message: `Duplicate key “${ellipsis(key, 60)}”. Choosing it covers every occurrence.`,
      offset,
    })
  }
  seen.add(key)
}
