import type { functionsCalls } from '../../shared/contract/functions'
import type { Handlers } from '../ipc/handlers'

export const functionsHandlers: Handlers<typeof functionsCalls> = {}
