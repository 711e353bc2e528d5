import { useEffect } from 'react'
import { isMac } from '../../../app/ipc'
import { useIsShowing } from '../../../app/navigation'
import { redo, relayState, undo } from '../state'

/** Text that is no part of the relay keeps its own undo. */
const OWN_UNDO = '[data-own-undo], [role="dialog"], .find-widget'

/** One history serves the map, the form fields and the text, wherever the focus is. */
export function useUndoKeys(): void {
  const showing = useIsShowing()
  useEffect(() => {
    if (!showing) return undefined
    const onKeyDown = (event: KeyboardEvent): void => {
      const key = event.key.toLowerCase()
      if (!(isMac ? event.metaKey : event.ctrlKey) || event.altKey || (key !== 'z' && key !== 'y')) return
      const target = event.target as HTMLElement
      const isElsewhere = target.matches('input, textarea') && !target.closest('.screen-slot')
      if (isElsewhere || target.closest(OWN_UNDO) || relayState().view !== 'design') return
      event.preventDefault()
      event.stopPropagation()
      if (key === 'y' || event.shiftKey) redo()
      else undo()
    }
    window.addEventListener('keydown', onKeyDown, { capture: true })
    return () => window.removeEventListener('keydown', onKeyDown, { capture: true })
  }, [showing])
}
