import type { ReactElement } from 'react'
import { Button } from '../../../ui/Button'
import { Dialog } from '../../../ui/Dialog'
import { closeDialog, useRelayState } from '../state'
import type { FileActions } from './useFile'

export function ChangedOnDiskDialog({ save, reload }: FileActions): ReactElement {
  const name = useRelayState(({ file }) => file?.ref.name)
  return (
    <Dialog
      title={`${name} was changed on disk`}
      onClose={closeDialog}
      actions={
        <>
          <Button variant="danger" onPress={() => save({ overwrite: true })}>
            Overwrite it
          </Button>
          <Button variant="danger" onPress={reload}>
            Discard mine
          </Button>
          <span className="spacer" />
          <Button onPress={closeDialog}>Cancel</Button>
          <Button variant="primary" autoFocus onPress={() => save({ copy: true })}>
            Save a copy…
          </Button>
        </>
      }
    >
      <p>
        Something else has changed it, or its accepted leaks, since you opened it. Nothing has been written.
      </p>
    </Dialog>
  )
}
