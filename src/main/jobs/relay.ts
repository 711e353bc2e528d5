import type { relayCalls } from '../../shared/contract/relay'
import type { Jobs } from '../ipc/handlers'

export const relayJobs: Jobs<typeof relayCalls> = {}
