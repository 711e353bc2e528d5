import { create } from 'zustand'
import { refresh } from '../../app/queries'

/** Counts changes to the profiles. Put it in the key of any query whose answer depends on keys. */
export const useKeysRevision = create<number>(() => 0)

export function keysChanged(): void {
  useKeysRevision.setState((revision) => revision + 1, true)
  refresh('keys.status', 'keys.overview')
}
