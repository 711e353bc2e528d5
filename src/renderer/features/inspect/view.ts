import type { ReactNode } from 'react'
import type { Command } from '../../app/commands'
import type { Cancellable } from '../../app/queries'

/** What inspecting and rotating each put into the screen. */
export interface View {
  actions: ReactNode
  banners: ReactNode
  body: ReactNode
  commands: Command[]
  working?: Cancellable
}
