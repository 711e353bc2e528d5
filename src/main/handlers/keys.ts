import type { keysCalls } from '../../shared/contract/keys'
import type { Handlers } from '../ipc/handlers'

export const keysHandlers: Handlers<typeof keysCalls> = {}
