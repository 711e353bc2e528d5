import type { auditCalls } from '../../shared/contract/audit'
import type { Jobs } from '../ipc/handlers'

export const auditJobs: Jobs<typeof auditCalls> = {}
