import type { docsCalls } from '../../shared/contract/docs'
import type { Jobs } from '../ipc/handlers'

export const docsJobs: Jobs<typeof docsCalls> = {}
