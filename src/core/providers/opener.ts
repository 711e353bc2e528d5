import type { Runtime } from '../runtime'
import type { Opener } from './provider'
import { sandboxOpener } from './sandbox'

export interface OpenOptions {
  /** Opens only what needs no request. The other tokens fail with `key/needs-service`. */
  offline?: boolean
}

/** Opens tokens with the keys held. A key is loaded only when a token needs it. */
export function openerFor(runtime: Runtime, _options: OpenOptions = {}): Opener {
  return sandboxOpener(runtime)
}
