import type { keysCalls } from '../../shared/contract/keys'
import type { Jobs } from '../ipc/handlers'

export const keysJobs: Jobs<typeof keysCalls> = {}
