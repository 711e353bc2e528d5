import type { enclavesCalls } from '../../shared/contract/enclaves'
import type { Handlers } from '../ipc/handlers'

export const enclavesHandlers: Handlers<typeof enclavesCalls> = {}
