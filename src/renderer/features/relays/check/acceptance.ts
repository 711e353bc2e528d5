import type { Leak } from '../../../../shared/relay-check'
import { call } from '../../../app/ipc'
import { toastError } from '../../../app/toasts'
import { changeAcceptances, relayState } from '../state'

/** Without a note, their acceptance is withdrawn. */
export function setAcceptance(leaks: Leak[], note?: string): void {
  const { acceptances } = relayState().history.present
  call('relay.accept', { acceptances, leaks, note }).then((changed) => {
    if (relayState().history.present.acceptances === acceptances) changeAcceptances(() => changed)
  }, toastError)
}
