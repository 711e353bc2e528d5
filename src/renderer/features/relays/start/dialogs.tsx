import { type ReactElement, useState } from 'react'
import type { Opened } from '../../../../shared/contract/relay'
import { plural } from '../../../../shared/wording'
import { useAction } from '../../../app/queries'
import { Button } from '../../../ui/Button'
import { Dialog } from '../../../ui/Dialog'
import { CodeEditor } from '../../../ui/editor/CodeEditor'
import { outline } from '../document/outline'
import { mergeRoutes } from '../document/relay-text'
import { InlineError } from '../../../ui/InlineError'
import { changeText, closeDialog, relayState, type SamplePurpose, useOutline } from '../state'
import { takeOpened } from './useOpening'

let pastes = 0

export function PasteDialog({ purpose }: { purpose: SamplePurpose }): ReactElement {
  const [text, setText] = useState('')
  const read = useAction('relay.read', {
    inlineError: true,
    onSuccess: (opened) => takeOpened(opened, purpose),
  })
  const close = (): void => {
    read.cancel()
    closeDialog()
  }
  return (
    <Dialog
      wide
      title={purpose === 'start' ? 'Start from a request' : 'Check against a request'}
      onClose={close}
      actions={
        <>
          <Button onPress={close}>Cancel</Button>
          <Button
            variant="primary"
            isDisabled={text.trim() === '' || read.isPending}
            onPress={() => read.mutate({ text, name: `pasted request ${++pastes}` })}
          >
            {purpose === 'start' ? 'Make the relay' : 'Check'}
          </Button>
        </>
      }
    >
      <section className="relay-frame" aria-label="Request" ref={focusEditor}>
        <CodeEditor
          label="Request"
          text={text}
          onChange={setText}
          placeholder="Paste curl commands, a raw HTTP request, OpenAPI or HAR"
        />
      </section>
      <InlineError error={read.error} />
    </Dialog>
  )
}

function focusEditor(frame: HTMLElement | null): void {
  frame?.querySelector('textarea')?.focus()
}

export function UseSampleDialog({ opened }: { opened: Extract<Opened, { kind: 'sample' }> }): ReactElement {
  const relay = useOutline()
  const [proposed] = useState(() => outline(opened.relay)?.routes ?? [])
  const merge = (): void => {
    takeOpened(opened, 'check')
    changeText((text) => mergeRoutes(text, proposed))
  }
  return (
    <Dialog
      title={`Use ${opened.sample.name}`}
      onClose={closeDialog}
      actions={
        <>
          <Button onPress={() => takeOpened(opened, 'start')}>Start a new relay</Button>
          {relay && proposed.length > 0 && <Button onPress={merge}>Add to this relay</Button>}
          <Button variant="primary" autoFocus onPress={() => takeOpened(opened, 'check')}>
            Check this relay
          </Button>
        </>
      }
    >
      <p className="wrap">
        Check the relay to <strong>{relay?.destinationDomain || 'no destination'}</strong> against it, or take
        the {plural(proposed.length, 'route')} that would protect it.
      </p>
    </Dialog>
  )
}

export function ReplaceDialog({
  proceed,
  onSave,
}: {
  proceed: () => void
  onSave: (then: () => void) => void
}): ReactElement {
  return (
    <Dialog
      title="Save the open relay first?"
      onClose={closeDialog}
      actions={
        <>
          <Button variant="danger" onPress={proceed}>
            Discard it
          </Button>
          <span className="spacer" />
          <Button onPress={closeDialog}>Cancel</Button>
          <Button variant="primary" autoFocus onPress={() => onSave(proceed)}>
            Save
          </Button>
        </>
      }
    >
      <p>{relayState().file?.ref.name ?? 'It'} has changes that are not saved.</p>
    </Dialog>
  )
}
