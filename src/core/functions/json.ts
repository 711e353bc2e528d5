import type { FunctionRun } from '../../shared/functions'

/** A run as one JSON document. The result is put in as text, so that its numbers keep their digits. */
export function runJson(run: FunctionRun): string {
  const {
    provider,
    name,
    status,
    id = null,
    error = null,
    result = 'null',
    console,
    notices,
    throttled,
  } = run
  const stages = run.stages.map((stage) => ({ ...stage, ms: stage.ms && Math.round(stage.ms * 10) / 10 }))
  const rest = JSON.stringify(
    { provider, name, status, id, error, stages, console, notices, throttled },
    null,
    2,
  )
  return `${rest.slice(0, -2)},\n  "result": ${result.replaceAll('\n', '\n  ')}\n}`
}
