import type { BrowserWindow } from 'electron'

/** A page that crashes again this soon would do so for ever. */
const CRASH_LOOP_MS = 5000

const NOTICE =
  'The window crashed and was reloaded. Saved keys, settings and files are whole; pasted text is gone.'

/** Reloads a page whose process has died, and leaves it a notice. */
export function reloadAfterCrash({ webContents }: BrowserWindow, notices: string[]): void {
  let lastCrash = -Infinity
  webContents.on('render-process-gone', (_, { reason }) => {
    if (reason === 'clean-exit' || Date.now() - lastCrash < CRASH_LOOP_MS) return
    lastCrash = Date.now()
    notices.push(NOTICE)
    // Chromium is still tidying up while this event runs.
    setImmediate(() => !webContents.isDestroyed() && webContents.reload())
  })
}
