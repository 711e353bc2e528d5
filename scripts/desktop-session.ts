import { ensureElectron } from './electron-runtime'
import { run } from './run'
import { ELECTRON_LIBRARIES, ensureDebianPackages, findChromium, TEST_DESKTOP } from './system-packages'

/** Runs a Node script where it can open Electron windows. On Linux that is a display of its own. */
export function runWithDesktop(
  parameters: readonly string[],
  extraEnv: Record<string, string> = {},
): boolean {
  ensureDebianPackages([...ELECTRON_LIBRARIES, ...TEST_DESKTOP, ...(findChromium() ? [] : ['chromium'])])
  const { WAYLAND_DISPLAY: _, ...inherited } = process.env
  const env = { ...inherited, ...ensureElectron().env, ...extraEnv }
  if (process.platform !== 'linux') return run(process.execPath, parameters, { env })
  return run('xvfb-run', ['-a', '-s', '-screen 0 1920x1200x24', process.execPath, ...parameters], { env })
}
