import type { relayCalls } from '../../shared/contract/relay'
import type { Handlers } from '../ipc/handlers'

export const relayHandlers: Handlers<typeof relayCalls> = {}
