import { useEffect, useEffectEvent, useState } from 'react'
import { call } from '../../../app/ipc'
import { toast, toastError } from '../../../app/toasts'
import { isUnsaved, loadRelay, relayState, useRelayState } from '../state'

/**
 * Brings back the relay that was not saved, then keeps it on disk as it changes. Returns whether it has looked.
 * `onNone` is called where there is none.
 */
export function useDraft(onNone: () => void): boolean {
  const [looked, setLooked] = useState(false)
  const startAfresh = useEffectEvent(onNone)

  useEffect(() => {
    const restore = async (): Promise<void> => {
      const { document, notice } = await call('relay.draft', undefined)
      if (notice) toast(notice, 'warning')
      if (!document || relayState().generation > 0) return
      loadRelay({ ...document, unsaved: true })
      toast('Restored your unsaved relay. Its samples are never kept.')
    }
    void restore()
      .catch(toastError)
      .then(() => {
        if (relayState().generation === 0) startAfresh()
        setLooked(true)
      })
  }, [])

  useEffect(() => {
    if (!looked) return undefined
    return useRelayState.subscribe((state, previous) => {
      const { history, file } = state
      const unsaved = isUnsaved(state)
      const changed = history.present !== previous.history.present || file !== previous.file
      if (unsaved === isUnsaved(previous) && !(unsaved && changed)) return
      call('relay.keepDraft', unsaved ? { content: history.present, file } : null).catch(toastError)
    })
  }, [looked])
  return looked
}
