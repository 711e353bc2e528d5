import { type ErrorData, fromErrorData, SealbenchError, toErrorData } from '../../shared/errors'
import type { EvervaultClient } from '../evervault/client'
import { isUnreachable } from '../evervault/faults'
import { evervaultMode } from '../keys/settings'
import type { Runtime } from '../runtime'
import { isEvervaultToken } from '../tokens/evervault/format'
import { evervaultSealer, type ValueToSeal } from '../tokens/evervault/seal'
import { inBatches, type Work } from '../work'
import { evervaultClient } from './evervault-client'
import type { Sealer, SealOptions } from './provider'
import { sandboxSealer } from './sandbox'

/** Evervault's own SDKs refuse a larger file, so its service may too. */
const SDK_FILE_BYTES = 25 * 1024 * 1024

/** Evervault in the mode that is set: live, the sandbox, or live with the sandbox standing by. */
export async function evervaultSealerInMode(runtime: Runtime, options: SealOptions): Promise<Sealer> {
  const mode = await evervaultMode(runtime)
  if (mode === 'sandbox') {
    const notice =
      'Evervault is in sandbox mode: this was encrypted under the sandbox key, and Evervault cannot open it.'
    return { ...(await sandboxSealer(runtime)), notices: [notice] }
  }
  const sealer = new LiveSealer(runtime, {
    ...options,
    mayFallBack: options.mayFallBack && mode === 'auto-fallback',
  })
  // Missing credentials are an error in every mode, and before any work is done.
  await sealer.client
  return sealer
}

class LiveSealer implements Sealer {
  provider = 'evervault'
  readonly notices: string[] = []
  fallback?: ErrorData
  throttled = false
  readonly client: Promise<EvervaultClient>
  private readonly runtime: Runtime
  private readonly options: SealOptions

  constructor(runtime: Runtime, options: SealOptions) {
    this.runtime = runtime
    this.options = options
    this.client = evervaultClient(runtime, () => (this.throttled = true))
  }

  isSealed(text: string): boolean {
    if (!isEvervaultToken(text)) return false
    const notice =
      'Some values are already sandbox tokens, and were kept. Rotate them to move them to Evervault.'
    if (text.startsWith('ev:debug:') && !this.notices.includes(notice)) this.notices.push(notice)
    return true
  }

  async seal(values: readonly ValueToSeal[], work: Work): Promise<string[]> {
    if (values.length === 0) return []
    const byApi = this.options.evervaultWay === 'api'
    if (byApi && values.some(({ role }) => role)) {
      throw new SealbenchError('usage/role', 'Evervault’s POST /encrypt takes no data role.', {
        hint: 'Encrypt on this machine, under the app’s public key, or remove the role.',
      })
    }
    return this.orSandbox(
      async () => {
        if (byApi) return (await this.client).encrypt(values, work)
        return inBatches(
          values,
          'Encrypting',
          work,
          await evervaultSealer(await this.publicKey(work), { debug: false }),
        )
      },
      (sandbox) => sandbox.seal(values, work),
    )
  }

  async sealFile(content: Buffer, work: Work): Promise<Buffer> {
    if (content.length > SDK_FILE_BYTES)
      this.notices.push(
        'Evervault’s SDKs stop at 25 MB, and its service may refuse to decrypt a file this large.',
      )
    const { sealEvervaultFile } = await import('../tokens/evervault/file')
    return this.orSandbox(
      async () =>
        this.options.evervaultWay === 'api'
          ? (await this.client).encryptFile(content, work)
          : sealEvervaultFile(await this.publicKey(work), content, { debug: false }),
      (sandbox) => sandbox.sealFile(content, work),
    )
  }

  private async publicKey(work: Work): Promise<Buffer> {
    const { appKey } = this.options
    if (!appKey) return (await (await this.client).appKey(work)).publicKey
    if ('error' in appKey) throw fromErrorData(appKey.error)
    return Buffer.from(appKey.publicKey, 'base64')
  }

  /** All or nothing: one result never mixes live tokens with the sandbox's. */
  private async orSandbox<Result>(
    live: () => Promise<Result>,
    instead: (sandbox: Awaited<ReturnType<typeof sandboxSealer>>) => Promise<Result>,
  ): Promise<Result> {
    try {
      return await live()
    } catch (error) {
      if (!this.options.mayFallBack || !isUnreachable(error)) throw error
      this.provider = 'sandbox'
      this.fallback = {
        code: 'service/fallback',
        message: `Fell back to the sandbox, so Evervault cannot open this result. ${toErrorData(error).message}`,
        hint: 'Auto-fallback is for demonstrations. In live mode this is a failure, with no output.',
      }
      return instead(await sandboxSealer(this.runtime))
    }
  }
}
