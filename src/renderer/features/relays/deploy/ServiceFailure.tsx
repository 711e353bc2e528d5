import { KeyRound } from 'lucide-react'
import type { ReactElement } from 'react'
import { toErrorData } from '../../../../shared/errors'
import { openScreen } from '../../../app/navigation'
import { Button } from '../../../ui/Button'
import { Empty, Failure } from '../../../ui/Empty'
import { closeDialog } from '../state'

function openKeys(): void {
  closeDialog()
  openScreen('keys')
}

export function ServiceFailure({ error, onRetry }: { error: Error; onRetry: () => void }): ReactElement {
  const data = toErrorData(error)
  const keys = <Button onPress={openKeys}>Open Keys</Button>
  if (data.code === 'key/missing' || data.code === 'key/sandbox-mode') {
    return (
      <Empty
        icon={KeyRound}
        title="Live relays need an Evervault app id, and an API key that may manage relays."
        hint={`${data.message} ${data.hint ?? ''}`}
      >
        {keys}
      </Empty>
    )
  }
  return (
    <Failure error={data}>
      <Button onPress={onRetry}>Try again</Button>
      {/^key\/|unauthorized|forbidden/.test(data.code) && keys}
    </Failure>
  )
}
