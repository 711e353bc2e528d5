import { type ReactElement, type ReactNode, useId } from 'react'
import { Button } from '../../ui/Button'
import { Dialog } from '../../ui/Dialog'
import { closeDialog } from './state'

interface Props {
  title: string
  /** The label of the button that submits. */
  submit: string
  isReady: boolean
  onSubmit: () => void
  children: ReactNode
}

/** A dialog that Enter submits. */
export function FormDialog({ title, submit, isReady, onSubmit, children }: Props): ReactElement {
  const form = useId()
  return (
    <Dialog
      title={title}
      onClose={closeDialog}
      actions={
        <>
          <Button onPress={closeDialog}>Cancel</Button>
          <Button variant="primary" type="submit" form={form} isDisabled={!isReady}>
            {submit}
          </Button>
        </>
      }
    >
      <form
        id={form}
        className="relay-form stack"
        onSubmit={(event) => {
          event.preventDefault()
          if (isReady) onSubmit()
        }}
      >
        {children}
      </form>
    </Dialog>
  )
}
