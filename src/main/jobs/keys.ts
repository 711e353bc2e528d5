import { testConnection } from '../../core/providers/connection'
import type { keysCalls } from '../../shared/contract/keys'
import type { Jobs } from '../ipc/handlers'

export const keysJobs: Jobs<typeof keysCalls> = {
  'keys.test': ({ profile, service }, { runtime, work }) => testConnection(runtime, profile, service, work),
}
