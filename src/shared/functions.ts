import type { ErrorData } from './errors'

export const STAGE_IDS = ['encrypt', 'request', 'run', 'result'] as const
export type StageId = (typeof STAGE_IDS)[number]

export const STAGE_LABELS: Record<StageId, string> = {
  encrypt: 'Encrypt',
  request: 'Request',
  run: 'Run',
  result: 'Result',
}

export interface Stage {
  id: StageId
  status: 'done' | 'failed' | 'skipped'
  /** Null where it was not measured. It is never estimated. */
  ms: number | null
  detail: string
}

export interface ConsoleEntry {
  stream: 'stdout' | 'stderr'
  text: string
}

/** Has a code where the run could not be made or finished, and none where the Function itself threw. */
export interface RunError extends Partial<ErrorData> {
  message: string
  stack?: string
}

export interface FunctionRun {
  provider: 'evervault' | 'sandbox'
  name: string
  status: 'success' | 'failure' | 'scheduled'
  id?: string
  /** JSON text, so that numbers keep their digits. */
  result?: string
  error?: RunError
  /** The payload as it was sent, with the chosen values encrypted. */
  sent: string
  stages: Stage[]
  /** Only a local run has one. */
  console: ConsoleEntry[]
  notices: string[]
  throttled: boolean
}

/** A Function in a folder on this machine. */
export interface LocalFunction {
  name: string
  /** As `function.toml` writes it, such as `index.handler`. */
  handler: string
  timeoutSeconds: number
}

/** All that a local run needs, made ready away from the thread that starts the process. */
export interface LocalPlan extends LocalFunction {
  folder: string
  file: string
  exportName: string
  /** The payload with its tokens opened, as JSON text. */
  data: string
  /** The sandbox's public key, in base64, for `context.encrypt`. */
  publicKey: string
  sent: string
  encrypt: Stage
  decrypted: number
  decryptMs: number
  notices: string[]
}

export function formatMs(ms: number): string {
  if (ms < 0.1) return '< 0.1 ms'
  return ms >= 1000 ? `${(ms / 1000).toFixed(2)} s` : `${ms.toFixed(ms < 10 ? 1 : 0)} ms`
}
