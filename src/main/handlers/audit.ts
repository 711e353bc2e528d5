import type { auditCalls } from '../../shared/contract/audit'
import type { Handlers } from '../ipc/handlers'

export const auditHandlers: Handlers<typeof auditCalls> = {}
