import { SealbenchError, toErrorData } from '../../shared/errors'
import type { Runtime } from '../runtime'
import { loadSandboxKeys, type SandboxKey, sandboxKeyForSealing } from '../store/sandbox-keys'
import { type EvervaultToken, isEvervaultToken, parseEvervaultToken } from '../tokens/evervault/format'
import { EvervaultOpener } from '../tokens/evervault/open'
import { evervaultSealer } from '../tokens/evervault/seal'
import { inBatches } from '../work'
import type { Opener, Opening, Sealer } from './provider'

/** Real Evervault tokens, marked `debug`, under a key that never leaves this machine. */
export async function sandboxSealer(runtime: Runtime): Promise<Sealer> {
  const key = await sandboxKeyForSealing(runtime)
  const sealBatch = await evervaultSealer(key.publicKey, { debug: true })
  return {
    provider: 'sandbox',
    notices: [],
    isSealed: isEvervaultToken,
    seal: (values, work) => inBatches(values, 'Encrypting', work, sealBatch),
  }
}

/** Tries every sandbox key. They are loaded with the first token, so text without one needs no keychain. */
export function sandboxOpener(runtime: Runtime): Opener {
  let loading: Promise<(token: string) => Promise<Opening>> | undefined
  return {
    open: (tokens, work) =>
      inBatches(tokens, 'Decrypting', work, async (batch) => {
        const open = await (loading ??= loadOpener(runtime))
        const openings: Opening[] = []
        for (const { token } of batch) openings.push(await open(token))
        return openings
      }),
  }
}

async function loadOpener(runtime: Runtime): Promise<(token: string) => Promise<Opening>> {
  const { keys, keychainFault } = await loadSandboxKeys(runtime)
  const openers = keys.map((key) => ({
    key: sandboxKeyName(key),
    opener: new EvervaultOpener(key.privateKey),
  }))
  return async (text) => {
    try {
      const token = parseEvervaultToken(text)
      if (!token) throw new SealbenchError('token/damaged', 'This is not a whole Evervault token.')
      for (const { key, opener } of openers) {
        const opened = await opener.open(token)
        if (opened) return { ...opened, plaintext: opened.value.text, key, provider: 'sandbox' }
      }
      throw noKeyOpens(token, keychainFault?.code === 'key/keychain-locked')
    } catch (error) {
      return { error: toErrorData(error) }
    }
  }
}

function noKeyOpens(token: EvervaultToken, keychainLocked: boolean): SealbenchError {
  const hint = !token.debug
    ? 'A token from a live app can only be decrypted by Evervault.'
    : keychainLocked
      ? 'The system keychain is locked, and may hold its key.'
      : 'It was made under another key, or has been altered.'
  return new SealbenchError('token/no-key', 'No sandbox key on this machine opens this token.', { hint })
}

export function sandboxKeyName({ id, place }: SandboxKey): string {
  return place === 'environment' ? 'SEALBENCH_SANDBOX_KEY' : `Sandbox key ${id.slice(0, 8)}`
}
