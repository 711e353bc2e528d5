import type { inspectCalls } from '../../shared/contract/inspect'
import type { Jobs } from '../ipc/handlers'

export const inspectJobs: Jobs<typeof inspectCalls> = {}
