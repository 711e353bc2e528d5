import { createRequire } from 'node:module'
import { SealbenchError } from '../../shared/errors'
import type { KeychainState } from '../../shared/keychain'

const SERVICE = 'Sealbench'
/** Windows refuses a larger credential, with a message that names no cause. */
const MAX_SECRET_BYTES = 2560

export interface KeychainEntry {
  account: string
  password: string
}

/** The OS keychain. A call rejects with `key/keychain-unavailable` or `key/keychain-locked`, and never hangs. */
export interface Keychain {
  get(account: string): Promise<string | undefined>
  /** The entries whose account starts with the prefix. */
  list(prefix: string): Promise<KeychainEntry[]>
  set(account: string, secret: string): Promise<void>
  delete(account: string): Promise<void>
  /** Whether a secret that the system refused is being held until the process ends. */
  isInMemory?(account: string): boolean
}

/** The part of keytar that is used. */
export interface Keytar {
  findCredentials(service: string): Promise<KeychainEntry[]>
  getPassword(service: string, account: string): Promise<string | null>
  setPassword(service: string, account: string, password: string): Promise<void>
  deletePassword(service: string, account: string): Promise<boolean>
}

export interface KeychainOptions {
  /** Loads keytar. On Linux that fails without libsecret. */
  load(): Promise<Keytar>
  /** `SEALBENCH_KEYCHAIN`. */
  setting: string | undefined
  /** How long to wait for an answer: a locked keychain prompts and waits for ever. */
  patienceMs: number
  onState?(state: KeychainState): void
}

export function isKeychainFault(error: unknown): boolean {
  return error instanceof SealbenchError && error.code.startsWith('key/keychain-')
}

export function systemKeychain(options: KeychainOptions): Keychain {
  let keytar: Promise<Keytar> | undefined
  let overdue = 0

  const fault = (state: 'unavailable' | 'locked'): SealbenchError => {
    options.onState?.(state)
    return state === 'locked'
      ? new SealbenchError('key/keychain-locked', 'The system keychain is locked.', {
          hint: 'Unlock it and try again.',
        })
      : new SealbenchError('key/keychain-unavailable', 'This machine has no keychain that Sealbench can use.')
  }

  const ask = <Result>(call: (keytar: Keytar) => Promise<Result>): Promise<Result> => {
    if (options.setting?.toLowerCase() === 'off') return Promise.reject(fault('unavailable'))
    // A prompt is still open. Another call would only wait behind it.
    if (overdue > 0) return Promise.reject(fault('locked'))
    return new Promise((resolve, reject) => {
      let late = false
      const timer = setTimeout(() => {
        late = true
        overdue++
        reject(fault('locked'))
      }, options.patienceMs)
      const settle = (): void => {
        clearTimeout(timer)
        if (late) overdue--
      }
      ;(keytar ??= options.load()).then(call).then(
        (result) => {
          settle()
          options.onState?.('available')
          resolve(result)
        },
        (error: unknown) => {
          settle()
          reject(fault(late || /lock|cancel|dismiss|denied/i.test(String(error)) ? 'locked' : 'unavailable'))
        },
      )
    })
  }

  return {
    get: async (account) => (await ask((store) => store.getPassword(SERVICE, account))) ?? undefined,
    list: async (prefix) =>
      (await ask((store) => store.findCredentials(SERVICE))).filter(({ account }) =>
        account.startsWith(prefix),
      ),
    async set(account, secret) {
      if (Buffer.byteLength(secret) > MAX_SECRET_BYTES) {
        throw new SealbenchError(
          'input/too-large',
          `A keychain entry holds at most ${MAX_SECRET_BYTES} bytes.`,
        )
      }
      await ask((store) => store.setPassword(SERVICE, account, secret))
    },
    async delete(account) {
      await ask((store) => store.deletePassword(SERVICE, account))
    },
  }
}

export async function loadKeytar(): Promise<Keytar> {
  // Not `import()`, which on some runtimes cannot read a packaged app's archive.
  return createRequire(__filename)('@github/keytar') as Keytar
}
