import type { inspectCalls } from '../../shared/contract/inspect'
import type { Handlers } from '../ipc/handlers'

export const inspectHandlers: Handlers<typeof inspectCalls> = {}
