import { resolve } from 'node:path'
import { _electron, type ElectronApplication, type Locator, type Page } from '@playwright/test'
import { sandboxFlags } from '../../src/core/desktop'
import { ENV } from './processes'

/** The built app, worked as a user would. */
export class Driver {
  readonly page: Page
  readonly screen: Locator
  private readonly electron: ElectronApplication

  private constructor(electron: ElectronApplication, page: Page) {
    this.electron = electron
    this.page = page
    this.screen = page.locator('.screen-slot:not(.away)')
  }

  static async open(screen: string): Promise<Driver> {
    const electron = await _electron.launch({
      args: ['-r', resolve('e2e/support/old-node.cjs'), '.', ...sandboxFlags()],
      env: { ...(process.env as Record<string, string>), ...ENV },
    })
    const driver = new Driver(electron, await electron.firstWindow())
    await driver.page.getByText('values changed').waitFor()
    await driver.page.getByRole('navigation').getByRole('button', { name: screen }).click()
    await driver.screen.locator('.monaco-editor').first().waitFor()
    await driver.page.waitForTimeout(1500)
    return driver
  }

  /** Leaves the text on the clipboard and everything in the first editor selected, ready for a paste. */
  async preparePaste(text: string): Promise<void> {
    await this.electron.evaluate(({ clipboard }, pasted) => clipboard.writeText(pasted), text)
    await this.screen.locator('.monaco-editor').first().click()
    await this.page.keyboard.press('ControlOrMeta+A')
  }

  paste(): Promise<void> {
    return this.page.keyboard.press('ControlOrMeta+V')
  }

  async drop(path: string): Promise<void> {
    const session = await this.page.context().newCDPSession(this.page)
    const data = { items: [], files: [path], dragOperationsMask: 1 }
    for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
      await session.send('Input.dispatchDragEvent', { type, x: 600, y: 300, data })
  }

  /** Playwright's own waiting walks the whole page each time, which would count as a stall. */
  async waitForText(pattern: RegExp): Promise<void> {
    const found = `${pattern}.test(document.querySelector('.screen-slot:not(.away)').textContent)`
    for (let tries = 0; !(await this.page.evaluate<boolean>(found)); tries++) {
      if (tries === 600) throw new Error(`The screen never showed ${pattern}.`)
      await this.page.waitForTimeout(100)
    }
  }

  /** The longest time for which the page, or the main thread that feeds it input, ran no timer. */
  async longestStall(during: () => Promise<void>): Promise<number> {
    const watch = `globalThis.stall = 0; { let last = performance.now(); setInterval(() => {
      stall = Math.max(stall, performance.now() - last); last = performance.now() }, 5) } 0`
    await Promise.all([this.page.evaluate(watch), this.electron.evaluate(watch)])
    await during()
    await this.page.waitForTimeout(1000)
    return Math.max(
      ...(await Promise.all([this.page.evaluate<number>('stall'), this.electron.evaluate<number>('stall')])),
    )
  }

  close(): Promise<void> {
    return this.electron.close()
  }
}
