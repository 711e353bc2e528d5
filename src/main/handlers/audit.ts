import type { auditCalls } from '../../shared/contract/audit'
import { pickToSave } from '../dialogs'
import type { Handlers } from '../ipc/handlers'

export const auditHandlers: Handlers<typeof auditCalls> = {
  'audit.pickTarget': (name, { files }) => pickToSave(files, name),
}
