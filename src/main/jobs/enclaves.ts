import type { enclavesCalls } from '../../shared/contract/enclaves'
import type { Jobs } from '../ipc/handlers'

export const enclavesJobs: Jobs<typeof enclavesCalls> = {}
