import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { startEvervault } from '../core/evervault/testing/stand-in'
import { scratchFolder, TEST_SANDBOX_KEY } from '../core/testing/runtime'
import { MARK, PLANTED_ENV, PLANTED_FILES } from './testing/planted'
import { runCli } from './testing/sealbench'

const RELAY = 'resources/samples/relays/shop.relay.json'

/** These print the payload itself, so only their notices and errors are searched. */
const REWRITING = [
  ['encrypt', 'FILE'],
  ['encrypt', 'FILE', '--provider', 'fernet', '--field', 'absent'],
  ['encrypt', 'FILE', '--provider', 'evervault', '--via', 'api'],
  ['decrypt', 'FILE'],
  ['rotate', 'FILE'],
  ['relay', 'try', RELAY, 'FILE'],
  ['run', 'any', 'FILE'],
]

const REPORTING = [
  ['inspect', 'FILE', '--json'],
  ...['text', 'json', 'markdown', 'sarif', 'csv'].map((format) => ['audit', 'FILE', '--format', format]),
  ['audit', 'FILE', '--write-baseline', 'BASELINE'],
  ['fingerprint', 'FILE', '--name', 'Model'],
  ['relay', 'new', '--from', 'FILE', '--destination', 'api.example.com'],
  ['relay', 'check', RELAY, '--against', 'FILE', '--json'],
  ['relay', 'check', 'FILE'],
  ['attest', 'FILE', '--json'],
  ['blind-index', MARK, '--env-file', 'FILE'],
]

test.each(Object.entries(PLANTED_FILES))(
  'no command repeats a value of %s, or a key',
  async (name, text) => {
    const [folder, home] = [scratchFolder(), scratchFolder()]
    const service = await startEvervault()
    service.fail({ times: Infinity, status: 401 })
    const env = { ...PLANTED_ENV, ...service.env, EV_API_KEY: MARK, SEALBENCH_SANDBOX_KEY: TEST_SANDBOX_KEY }
    const places = { FILE: join(folder, name), BASELINE: join(folder, 'baseline.json') }
    writeFileSync(places.FILE, text)

    const said = []
    for (const command of [...REWRITING, ...REPORTING]) {
      const { stdout, stderr } = await runCli(
        command.map((part) => places[part] ?? part),
        { home, env },
      )
      said.push(`${command[0]}: ${stderr}${REPORTING.includes(command) ? stdout : ''}`)
    }
    await service.close()
    if (existsSync(places.BASELINE)) said.push(readFileSync(places.BASELINE, 'utf8'))
    expect(said.filter((output) => output.includes(MARK) || /internal\/|^\s+at /m.test(output))).toEqual([])
    expect(readdirSync(home)).toEqual([])
  },
  300_000,
)
