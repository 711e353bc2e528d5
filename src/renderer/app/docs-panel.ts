import { create } from 'zustand'

interface DocsPanelState {
  open: boolean
  /** The section last asked for, as `page#heading`. A new object each time, so that asking again scrolls again. */
  target?: { section: string }
}

export const useDocsPanel = create<DocsPanelState>(() => ({ open: false }))

export function openDocs(section: string): void {
  useDocsPanel.setState({ open: true, target: { section } })
}

export function toggleDocs(): void {
  useDocsPanel.setState(({ open }) => ({ open: !open }))
}
