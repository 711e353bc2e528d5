import { type ReactElement, useState } from 'react'
import {
  Autocomplete,
  Dialog,
  Input,
  Menu,
  MenuItem,
  Modal,
  ModalOverlay,
  TextField,
} from 'react-aria-components'
import { availableCommands, keysOf } from './commands'

function hasEveryWord(label: string, typed: string): boolean {
  return typed
    .toLowerCase()
    .split(/\s+/)
    .every((word) => label.toLowerCase().includes(word))
}

export function CommandPalette({ onClose }: { onClose: () => void }): ReactElement {
  const [commands] = useState(() => availableCommands().filter(({ id }) => id !== 'palette'))
  return (
    <ModalOverlay className="backdrop" isOpen isDismissable onOpenChange={onClose}>
      <Modal className="modal">
        <Dialog className="dialog" aria-label="Commands">
          <Autocomplete filter={hasEveryWord}>
            <TextField aria-label="Find a command" autoFocus>
              <Input className="palette-input" placeholder="Type a command" />
            </TextField>
            <Menu
              className="options scroll"
              aria-label="Commands"
              items={commands}
              renderEmptyState={() => <p className="dim padded">No command matches.</p>}
            >
              {({ id, label, run }) => (
                <MenuItem
                  className="option"
                  textValue={label}
                  onAction={() => {
                    onClose()
                    // After the palette has given the focus back, so that a command can take it.
                    setTimeout(run, 50)
                  }}
                >
                  <span className="spacer">{label}</span>
                  <span className="dim small">{keysOf(id)}</span>
                </MenuItem>
              )}
            </Menu>
          </Autocomplete>
        </Dialog>
      </Modal>
    </ModalOverlay>
  )
}
