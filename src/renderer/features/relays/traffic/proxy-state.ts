import { useEffect } from 'react'
import { create } from 'zustand'
import type { PackedEvidence, RunningProxy } from '../../../../shared/contract/relay'
import { type ErrorData, toErrorData } from '../../../../shared/errors'
import type { TrafficEntry } from '../../../../shared/relay-run'
import { call, onEvent } from '../../../app/ipc'
import { toast, toastError } from '../../../app/toasts'
import { useRelayState } from '../state'

export const MAX_EXCHANGES = 500

interface ProxyState {
  running?: RunningProxy
  /** What it was last started with. An empty upstream is the echo. */
  settings: { upstream: string; port: string }
  /** Why it still runs an earlier text of the relay. */
  behind?: ErrorData
  /** Newest first. */
  entries: TrafficEntry[]
  evidence?: PackedEvidence
}

export const useProxyState = create<ProxyState>(() => ({
  settings: { upstream: '', port: '8787' },
  entries: [],
}))

export function proxyStarted(running: RunningProxy, settings: ProxyState['settings']): void {
  useProxyState.setState({ running, settings, behind: undefined, entries: [], evidence: undefined })
}

export async function stopProxy(): Promise<void> {
  if (!useProxyState.getState().running) return
  await call('relay.stop', undefined).then(
    () => useProxyState.setState({ running: undefined, behind: undefined }),
    toastError,
  )
}

export function clearTraffic(): void {
  call('relay.clearTraffic', undefined).then(
    () => useProxyState.setState({ entries: [], evidence: undefined }),
    toastError,
  )
}

/** Keeps the proxy on the relay as it is edited, and collects its traffic. Another relay stops it. */
export function useProxyLink(): void {
  useEffect(() => {
    const stops = [
      onEvent('relay.traffic', ({ entries, evidence }) =>
        useProxyState.setState((state) => ({
          entries: [...entries.reverse(), ...state.entries].slice(0, MAX_EXCHANGES),
          evidence,
        })),
      ),
      onEvent('relay.stopped', (error) => {
        useProxyState.setState({ running: undefined, behind: undefined })
        toast(error.message, 'error')
      }),
      useRelayState.subscribe(({ history: { present }, generation }, previous) => {
        if (generation !== previous.generation) {
          void stopProxy().then(() => useProxyState.setState({ entries: [], evidence: undefined }))
        } else if (present.text !== previous.history.present.text && useProxyState.getState().running) {
          call('relay.update', present.text).then(
            () => useProxyState.setState({ behind: undefined }),
            (error: unknown) => useProxyState.setState({ behind: toErrorData(error) }),
          )
        }
      }),
    ]
    return () => stops.forEach((stop) => stop())
  }, [])
}
