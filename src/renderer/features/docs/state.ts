import { create } from 'zustand'
import { useDocsPanel } from '../../app/docs-panel'

/** With no section, the panel shows the answers to the question, or with no question the contents. */
export interface View {
  question: string
  section?: string
  /** The words to mark in the section. */
  words?: readonly string[]
}

interface Trail {
  view: View
  earlier: View[]
  /** The view in which Enter was pressed, which may be before its answers arrive. */
  entered?: View
}

const MAX_STEPS = 50

/** Kept while the panel is closed, so that it reopens where it was. */
export const useTrail = create<Trail>(() => ({ view: { question: '' }, earlier: [] }))

export function goTo(view: View): void {
  useTrail.setState((trail) => ({
    view,
    entered: undefined,
    earlier: [...trail.earlier, trail.view].slice(-MAX_STEPS),
  }))
}

export function goBack(): void {
  useTrail.setState(({ view, earlier }) => ({ view: earlier.at(-1) ?? view, earlier: earlier.slice(0, -1) }))
}

/** Typing makes one step, not one for each key. */
export function ask(question: string): void {
  if (useTrail.getState().view.section) goTo({ question })
  else useTrail.setState({ view: { question } })
}

function followLink({ target }: { target?: { section: string } }): void {
  if (target) goTo({ question: '', section: target.section })
}

// This module loads with the panel, after the link that first opened it.
followLink(useDocsPanel.getState())
useDocsPanel.subscribe((state, before) => state.target !== before.target && followLink(state))
