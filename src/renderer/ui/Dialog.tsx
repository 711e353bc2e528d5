import './layout.css'
import type { ReactElement, ReactNode } from 'react'
import { Dialog as AriaDialog, Heading, Modal, ModalOverlay } from 'react-aria-components'

interface Props {
  title: string
  onClose: () => void
  wide?: boolean
  actions: ReactNode
  children: ReactNode
}

/** Open while it is rendered. */
export function Dialog({ title, onClose, wide, actions, children }: Props): ReactElement {
  return (
    <ModalOverlay className="backdrop" isOpen onOpenChange={onClose}>
      <Modal className={wide ? 'modal wide' : 'modal'}>
        <AriaDialog className="dialog">
          <Heading slot="title">{title}</Heading>
          <div className="dialog-body stack scroll">{children}</div>
          <div className="dialog-actions row">{actions}</div>
        </AriaDialog>
      </Modal>
    </ModalOverlay>
  )
}
