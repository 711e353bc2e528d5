import type { functionsCalls } from '../../shared/contract/functions'
import type { Jobs } from '../ipc/handlers'

export const functionsJobs: Jobs<typeof functionsCalls> = {}
