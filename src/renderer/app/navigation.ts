import { createContext, useContext, useEffect, useEffectEvent } from 'react'
import { create } from 'zustand'
import type { FileRef } from '../../shared/contract/shell'
import type { ScreenId } from '../../shared/screens'

/** Work that a screen is given: by a drop, by Open, or by another screen. */
export type Handoff =
  | { kind: 'file'; file: FileRef }
  /** `selectors` are the fields that the sender has chosen in the text. */
  | { kind: 'text'; text: string; name: string; selectors?: string[] }

interface Navigation {
  screen: ScreenId
  /** Screens stay mounted once visited, so that switching loses nothing. */
  visited: ScreenId[]
  handoff?: Handoff
}

export const useNavigation = create<Navigation>(() => ({ screen: 'encrypt', visited: ['encrypt'] }))

export function openScreen(screen: ScreenId, handoff?: Handoff): void {
  useNavigation.setState((now) => ({
    screen,
    // A screen that is still loading has not yet taken what it was handed.
    handoff: handoff ?? (now.screen === screen ? now.handoff : undefined),
    visited: [...new Set([...now.visited, screen])],
  }))
}

export function handToCurrentScreen(handoff: Handoff): void {
  useNavigation.setState({ handoff })
}

export const ScreenContext = createContext<ScreenId | undefined>(undefined)

/** True in the screen that is showing, and in the shell around it. */
export function useIsShowing(): boolean {
  const own = useContext(ScreenContext)
  return useNavigation(({ screen }) => own === undefined || screen === own)
}

/** Each screen calls this once, to take what it is handed. */
export function useHandoff(receive: (handoff: Handoff) => void): void {
  const own = useContext(ScreenContext)
  const handoff = useNavigation((state) => (state.screen === own ? state.handoff : undefined))
  const take = useEffectEvent(receive)
  useEffect(() => {
    if (!handoff) return
    useNavigation.setState({ handoff: undefined })
    take(handoff)
  }, [handoff])
}
