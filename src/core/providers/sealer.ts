import { SealbenchError } from '../../shared/errors'
import type { AwsForm, EvervaultWay, ProviderId } from '../../shared/keys'
import { defaultProvider } from '../keys/settings'
import type { Runtime } from '../runtime'
import type { Sealer } from './provider'
import { sandboxSealer } from './sandbox'

export interface SealOptions {
  /** Fernet and AWS: write pydantic-encryption's `v1:type:data`, not bare text. */
  typed?: boolean
  awsForm?: AwsForm
  evervaultWay?: EvervaultWay
  /** Lets the auto-fallback mode apply. It is for encryption alone, never for rotation. */
  mayFallBack?: boolean
}

/** The sealer of a provider, or of the default one. Nothing is sent anywhere before `seal` is called. */
export async function sealerFor(
  runtime: Runtime,
  provider?: ProviderId,
  _options: SealOptions = {},
): Promise<Sealer> {
  const id = provider ?? (await defaultProvider(runtime))
  if (id === 'sandbox') return sandboxSealer(runtime)
  throw new SealbenchError('usage/provider', `This build has no ${id} provider.`)
}
