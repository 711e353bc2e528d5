import type { ErrorData } from '../../shared/errors'
import type { EvervaultFacts, TokenState } from '../../shared/inspect'
import type { KindId, TokenFacts } from '../../shared/tokens'
import type { InspectedToken } from './inspect'

/** An entry of `inspect --json`. It never holds the token itself, which may be a credential. */
export interface TokenReport {
  kind: KindId
  line: number
  column: number
  length: number
  state: TokenState
  wrappers: string[]
  facts: TokenFacts
  /** The exact text inside. Bytes that are not UTF-8 are in `plaintextBase64` instead. */
  plaintext?: string
  plaintextBase64?: string
  /** Names the key that opened it. */
  key?: string
  evervault?: EvervaultFacts
  error?: ErrorData
}

export function reportOf({
  found,
  place,
  state,
  wrappers,
  facts,
  opened,
  error,
}: InspectedToken): TokenReport {
  return {
    kind: found.kind,
    ...place,
    length: found.end - found.start,
    state,
    wrappers,
    facts,
    ...(opened && { [opened.binary ? 'plaintextBase64' : 'plaintext']: opened.plaintext, key: opened.key }),
    ...(error && { error }),
  }
}
