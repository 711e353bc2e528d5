import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { MEGABYTE } from '../../src/shared/limits'
import { median, type Row } from '../measure'
import { handBack } from './desktop'
import { Driver } from './driver'
import { customers, saved, schema } from './inputs'
import { sandboxTokens } from './tokens'

const TWILIO = resolve('../shared/vectors/real/twilio.openapi.json')
const MAX_STALL_MS = 200

/** Resolves with the time from the next key press to the frame that shows its effect on the After side. */
const NEXT_KEY_PRESS = `window.keyPress = new Promise((resolve) => addEventListener('keydown', ({ timeStamp }) => {
  const lines = document.querySelector('[aria-label="After"] .view-lines')
  const before = lines.textContent
  const look = () => (lines.textContent === before ? requestAnimationFrame(look) : resolve(performance.now() - timeStamp))
  requestAnimationFrame(look)
}, { once: true, capture: true })); 0`

async function keyPress(): Promise<Row> {
  const app = await Driver.open('Encrypt')
  await app.preparePaste(customers(20_000))
  await app.paste()
  await app.waitForText(/\d{3} values changed/)
  for (const key of ['ControlOrMeta+Home', 'ArrowDown', 'ArrowDown', 'End', 'ArrowLeft', 'ArrowLeft'])
    await app.page.keyboard.press(key)
  const times: number[] = []
  for (let press = 0; press < 21; press++) {
    await app.page.waitForTimeout(200)
    await app.page.evaluate(NEXT_KEY_PRESS)
    await app.page.keyboard.press('x')
    times.push(await app.page.evaluate<number>('keyPress'))
  }
  await app.close()
  return {
    work: 'A key press to an updated diff, 20 kB payload',
    measured: `median ${median(times).toFixed(0)} ms, worst ${Math.max(...times).toFixed(0)} ms`,
    target: 'under 100 ms',
    holds: median(times) < 100,
  }
}

async function stall(
  work: string,
  screen: string,
  input: { text: string } | { path: string },
  done: RegExp,
): Promise<Row> {
  const stalls: number[] = []
  for (let round = 0; round < 3; round++) {
    const app = await Driver.open(screen)
    if ('text' in input) await app.preparePaste(input.text)
    stalls.push(
      await app.longestStall(async () => {
        await ('text' in input ? app.paste() : app.drop(input.path))
        await app.waitForText(done)
      }),
    )
    await app.close()
  }
  return {
    work: `Longest stall: ${work}`,
    measured: `median ${median(stalls).toFixed(0)} ms, worst ${Math.max(...stalls).toFixed(0)} ms`,
    target: `at most ${MAX_STALL_MS} ms`,
    holds: median(stalls) <= MAX_STALL_MS,
  }
}

async function measure(): Promise<Row[]> {
  const [audited, path] = existsSync(TWILIO)
    ? ['Twilio’s OpenAPI file', TWILIO]
    : ['a 2 MB schema', saved('large.json', schema(2 * MEGABYTE))]
  return [
    await keyPress(),
    await stall(
      'a 5 MB payload pasted',
      'Encrypt',
      { text: customers(5 * MEGABYTE) },
      /\d,\d{3} values changed/,
    ),
    await stall(`${audited} audited`, 'Audit', { path }, /\d,\d{3} fields/),
    await stall(
      '50,000 tokens pasted and inspected',
      'Inspect',
      { text: sandboxTokens(50_000).join('\n') },
      /50,000/,
    ),
  ]
}

void measure().then(handBack)
