import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { startEvervault } from '../src/core/evervault/testing/stand-in'
import { expect, expectAccessible, filesHolding, test } from './support/test'

async function openFunctions(launch, env = {}) {
  const app = await launch({ env })
  await app.goTo('Functions')
  await expect(app.pane('Encrypt first')).toContainText('number')
  return {
    app,
    flow: app.pane('Flow'),
    run: () => app.screen.getByRole('button', { name: 'Run', exact: true }).click(),
    tab: (name) => app.screen.getByRole('tab', { name }).click(),
    result: async () =>
      JSON.parse(await app.copiedBy(app.screen.getByRole('button', { name: 'Copy the result' }))),
  }
}

function isRunning(pid) {
  try {
    return process.kill(pid, 0)
  } catch {
    return false
  }
}

test('runs the sample, and shows its error with the stack @main-path', async ({ launch, home }) => {
  const { app, flow, run, tab, result } = await openFunctions(launch)
  await run()
  await expect(flow).toContainText(/Success.*local_run_/)
  await expect(flow.getByRole('listitem').filter({ hasText: /\d m?s/ })).toHaveCount(4)
  expect(await result()).toMatchObject({ valid: true, card: expect.stringMatching(/^ev:debug:/) })
  await expectAccessible(app.page)
  await tab('Console')
  await expect(app.screen.getByRole('log')).toContainText('Checking a card of 16 digits')

  await tab('Result')
  await app.paste('Payload', '{"card":{"number":"not-a-card-9731"}}')
  await run()
  await expect(app.screen.getByRole('alert').filter({ hasText: 'index.js:4' })).toContainText(
    '12 to 19 digits',
  )
  await expectAccessible(app.page)
  expect(filesHolding(home, 'not-a-card-9731')).toEqual([])
})

test('gives a folder’s Function no credentials, and ends it at its limit', async ({ launch, scratch }) => {
  const folder = join(scratch, 'mine')
  mkdirSync(folder)
  writeFileSync(join(folder, 'index.mjs'), 'export const handler = (data) => ({ data, env: process.env })')
  const { app, flow, run, tab, result } = await openFunctions(launch, { ENCRYPTION_KEY: 'a-secret-of-mine' })
  await app.answerDialogs(folder)
  await app.screen.getByRole('button', { name: 'Choose folder' }).click()
  await expect(app.screen).toContainText('mine · index.handler')
  await run()
  const { data, env } = await result()
  expect(data.card.number).toBe('4242 4242 4242 4242')
  expect(JSON.stringify(env)).not.toMatch(/a-secret-of-mine|SEALBENCH/)

  writeFileSync(join(folder, 'function.toml'), '[function]\nhandler = "spin.go"\ntimeout = 1')
  writeFileSync(
    join(folder, 'spin.js'),
    'exports.go = () => { process.on("SIGTERM", () => {}); console.log(process.pid); for (;;); }',
  )
  await run()
  await expect(flow).toContainText('Ran out of time')
  await tab('Console')
  const pid = Number(await app.screen.getByRole('log').textContent())
  await expect.poll(() => isRunning(pid), { timeout: 3000 }).toBe(false)
})

test('runs a deployed Function through Chromium’s network stack', async ({ launch }) => {
  const service = await startEvervault({
    functions: { charge: ({ card }) => ({ lastFour: card.number.slice(-4) }) },
  })
  const runs = () => service.requests.filter(({ path }) => path.endsWith('/runs'))
  try {
    const { app, flow, run, result } = await openFunctions(launch, service.env)
    await app.screen.getByRole('radio', { name: 'Evervault' }).click()
    await app.screen.getByRole('textbox', { name: 'Function name' }).fill('charge')
    await app.screen.locator('[data-id="$.email"] .tree-tick').click()
    service.fail({ on: '/runs', status: 429 })
    await run()
    await expect(flow).toContainText(/Throttled.*func_run_/)
    expect(await result()).toEqual({ lastFour: '4242' })
    expect(JSON.parse(runs()[1].body).payload).toMatchObject({
      card: { number: expect.stringMatching(/^ev:QkTC:/) },
      email: 'ada@example.com',
    })

    for (const [fault, message] of [
      [{ cut: true }, 'may have taken effect'],
      [{ status: 307, headers: { location: '/elsewhere/runs' } }, 'redirect'],
      [{ status: 401, headers: { 'www-authenticate': 'Basic realm="api"' } }, 'did not accept'],
      [{ status: 408, code: 'functions/request-timeout' }, 'ran past its time limit'],
    ]) {
      const before = runs().length
      service.fail({ on: '/runs', ...fault })
      await run()
      await expect(app.screen.getByRole('alert').filter({ hasText: message })).toBeVisible()
      expect([message, runs().length - before]).toEqual([message, 1])
    }
  } finally {
    await service.close()
  }
})
