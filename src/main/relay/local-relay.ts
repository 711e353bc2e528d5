import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { MessageChannel, Worker } from 'node:worker_threads'
import type { Runtime } from '../../core/runtime'
import type { RunningProxy, TrafficBatch } from '../../shared/contract/relay'
import { type ErrorData, SealbenchError, toErrorData } from '../../shared/errors'
import type { ProxyControl, ThreadData } from './proxy-thread'
import { type Caller, callerOf, offer } from './remote'

const PAUSE_MS = { quiet: 250, busy: 1500 }
const BUSY_BATCH = 5

interface Listeners {
  onTraffic: (batch: TrafficBatch) => void
  onCrash: (error: ErrorData) => void
}

function gone(): SealbenchError {
  return new SealbenchError('work/crashed', 'The local relay stopped unexpectedly.')
}

/** The local proxy, in a thread of its own: it cannot hold up the window, and it ends with the app's process. */
export class LocalRelay {
  readonly call: Caller<ProxyControl>
  private readonly thread: Worker
  private stopped = false

  constructor({ home, keychain }: Runtime) {
    const [control, secrets] = [new MessageChannel(), new MessageChannel()]
    const workerData: ThreadData = { home, control: control.port2, keychain: secrets.port2 }
    this.thread = new Worker(join(__dirname, 'relay-proxy.js'), {
      workerData,
      transferList: [control.port2, secrets.port2],
    })
    // The closed port reports it, to whoever is waiting.
    this.thread.on('error', () => {}).unref()
    offer(secrets.port1, keychain)
    this.call = callerOf(control.port1, gone)
  }

  async start(options: Parameters<ProxyControl['start']>[0], listeners: Listeners): Promise<RunningProxy> {
    try {
      const running = await this.call('start', options)
      void this.watch(listeners)
      return running
    } catch (error) {
      await this.stop()
      throw error
    }
  }

  /** Resolves once the port is free again. */
  async stop(): Promise<void> {
    this.stopped = true
    await this.thread.terminate()
  }

  /** Traffic is fetched in batches, so that a load test cannot flood the window. */
  private async watch({ onTraffic, onCrash }: Listeners): Promise<void> {
    try {
      while (!this.stopped) {
        const batch = await this.call('newTraffic')
        if (batch && !this.stopped) onTraffic(batch)
        const busy = (batch?.entries.length ?? 0) > BUSY_BATCH
        await sleep(busy ? PAUSE_MS.busy : PAUSE_MS.quiet, undefined, { ref: false })
      }
    } catch (error) {
      if (!this.stopped) onCrash(toErrorData(error))
      await this.stop()
    }
  }
}
