import { setTimeout as sleep } from 'node:timers/promises'
import { app } from 'electron'
import { type Keytar, loadKeytar } from '../core/store/keychain'

const QUIT_PATIENCE_MS = 1000

/** Keytar in this process. A call that waits at an unlock prompt holds a thread, which a normal exit waits for. */
export async function keytarThatAllowsQuitting(): Promise<Keytar> {
  const keytar = await loadKeytar()
  const unanswered = new Set<Promise<unknown>>()
  const tracked = <Result>(call: Promise<Result>): Promise<Result> => {
    unanswered.add(call)
    return call.finally(() => unanswered.delete(call))
  }

  app.on('will-quit', (event) => {
    if (unanswered.size === 0) return
    event.preventDefault()
    void Promise.race([Promise.allSettled(unanswered), sleep(QUIT_PATIENCE_MS)]).then(() =>
      unanswered.size > 0 ? process.kill(process.pid, 'SIGKILL') : app.exit(),
    )
  })

  return {
    findCredentials: (service) => tracked(keytar.findCredentials(service)),
    getPassword: (service, account) => tracked(keytar.getPassword(service, account)),
    setPassword: (service, account, password) => tracked(keytar.setPassword(service, account, password)),
    deletePassword: (service, account) => tracked(keytar.deletePassword(service, account)),
  }
}
