import { type RefObject, useEffect, useRef } from 'react'
import { SHORTCUTS } from '../../shared/shortcuts'
import { isMac, onEvent } from './ipc'
import { useIsShowing } from './navigation'

/** An entry of the palette. An id in `SHORTCUTS` also gives it keys, and the native menu uses the same ids. */
export interface Command {
  id: string
  label: string
  run: () => void
  disabled?: boolean
}

const offered = new Set<RefObject<readonly Command[]>>()

/** Offers commands for as long as the component's screen is showing. */
export function useCommands(commands: readonly Command[]): void {
  const showing = useIsShowing()
  const latest = useRef(commands)
  useEffect(() => {
    latest.current = commands
  })
  useEffect(() => {
    if (showing) offered.add(latest)
    return () => void offered.delete(latest)
  }, [showing])
}

export function availableCommands(): Command[] {
  return [...offered].flatMap(({ current }) => current).filter((command) => !command.disabled)
}

export function runCommand(id: string): void {
  availableCommands()
    .find((command) => command.id === id)
    ?.run()
}

export function keysOf(id: string): string | undefined {
  return SHORTCUTS[id]?.replace('Mod', isMac ? 'Cmd' : 'Ctrl')
}

/** Connects the keyboard and the native menu. Returns the function that disconnects them. */
export function listenForCommands(): () => void {
  const onKeyDown = (event: KeyboardEvent): void => {
    if (!(isMac ? event.metaKey : event.ctrlKey) || event.altKey) return
    const pressed = `Mod+${event.shiftKey ? 'Shift+' : ''}${event.key.toUpperCase()}`
    const id = Object.keys(SHORTCUTS).find((candidate) => SHORTCUTS[candidate] === pressed)
    if (!id) return
    event.preventDefault()
    event.stopPropagation()
    runCommand(id)
  }
  window.addEventListener('keydown', onKeyDown, { capture: true })
  const stopMenu = onEvent('command', runCommand)
  return () => {
    window.removeEventListener('keydown', onKeyDown, { capture: true })
    stopMenu()
  }
}
