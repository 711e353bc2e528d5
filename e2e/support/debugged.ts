import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { chromium } from '@playwright/test'

/**
 * Starts a command that opens the app with `--remote-debugging-port=0`, and attaches to its page. This is the way
 * in where the fuses shut out Playwright's own launcher.
 */
export async function attachTo(program, parameters, env) {
  const child = spawn(program, parameters, { env, stdio: ['ignore', 'ignore', 'pipe'] })
  process.once('exit', () => child.kill())
  const exited = once(child, 'exit')
  const address = await new Promise((resolve, reject) => {
    let said = ''
    child.stderr.on('data', (chunk) => {
      const found = /ws:\/\/127\.0\.0\.1\S+(?=\s)/.exec((said += chunk))
      if (found) resolve(found[0])
    })
    child.on('exit', () => reject(new Error(`The app did not start: ${said}`)))
  })
  const [context] = (await chromium.connectOverCDP(address, { noDefaults: true })).contexts()
  return {
    page: context.pages()[0] ?? (await context.waitForEvent('page')),
    stop: async () => {
      child.kill()
      await exited
    },
  }
}
