import type { Leak } from '../../../../shared/relay-check'
import { useAction } from '../../../app/queries'
import { toast } from '../../../app/toasts'
import { outline } from '../document/outline'
import { changeText, currentText, selectRoute } from '../state'
import { useEvidence } from './useCheck'

/** Closes leaks in one step that can be undone, and shows the first route that changed. */
export function useFix(): (leaks: readonly Leak[]) => void {
  const { evidence } = useEvidence()
  const fix = useAction('relay.fix', {
    onSuccess(fixed, { text }) {
      if (currentText() !== text)
        return toast('The relay changed meanwhile, so the fix was not applied.', 'warning')
      const before = outline(text)?.routes.map((route) => JSON.stringify(route)) ?? []
      const changed = outline(fixed)?.routes.findIndex(
        (route, index) => JSON.stringify(route) !== before[index],
      )
      changeText(() => fixed)
      if (changed !== undefined && changed >= 0) selectRoute(changed)
    },
  })
  return (leaks) => {
    if (!fix.isPending) fix.mutate({ text: currentText(), evidence, leaks: leaks.map(({ id }) => id) })
  }
}
