import { fork } from 'node:child_process'
import type { Launcher } from './local'
import type { Report } from './messages'

/** For plain Node. The packaged app cannot run as Node, and starts a utility process instead. */
export const launchChild: Launcher = ({ entry, cwd, env, order, onReport, onExit }) => {
  const child = fork(entry, { cwd, env, execArgv: [], stdio: ['ignore', 'ignore', 'ignore', 'ipc'] })
  child.on('message', (report) => onReport(report as Report))
  child.on('error', (error: NodeJS.ErrnoException) => onExit(error.code ?? 'an unknown error'))
  // What it sent last may still be on its way.
  child.once('exit', (code, signal) => setImmediate(onExit, signal ?? `exit code ${code}`))
  child.send(order)
  return () => void child.kill('SIGKILL')
}
