import { execFileSync } from 'node:child_process'
import { createRequire } from 'node:module'
import { join, resolve } from 'node:path'
import { sandboxFlags } from '../../src/core/desktop'
import { against, median } from '../measure'
import { handBack } from './desktop'
import { scratch } from './inputs'
import { ENV } from './processes'

const ROUNDS = 9
const electron = createRequire(resolve('package.json'))('electron') as string

function launchTime(app: string, readyText: string): number {
  const parameters = ['-r', resolve('bench/support/launch-probe.cjs'), app, ...sandboxFlags()]
  const env = { ...process.env, ...ENV, XDG_CONFIG_HOME: join(scratch, 'config'), LAUNCH_READY: readyText }
  const started = Date.now()
  const said = execFileSync(electron, parameters, { env, encoding: 'utf8', stdio: 'pipe', timeout: 60_000 })
  return Number(/ready (\d+)/.exec(said)?.[1]) - started
}

// The first round only warms up.
const rounds = Array.from({ length: ROUNDS + 1 }, () => ({
  ours: launchTime('.', 'ev:debug:QkTC:'),
  empty: launchTime('bench/support/empty-app.cjs', 'empty'),
})).slice(1)
const [ours, empty] = [median(rounds.map((round) => round.ours)), median(rounds.map((round) => round.empty))]
handBack([
  {
    work: 'Launch until the sample shows its tokens, against an empty Electron window',
    measured: against(ours, empty),
    target: 'at most 2.5 times',
    holds: ours / empty <= 2.5,
  },
])
