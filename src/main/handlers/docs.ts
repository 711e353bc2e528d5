import type { docsCalls } from '../../shared/contract/docs'
import type { Handlers } from '../ipc/handlers'

export const docsHandlers: Handlers<typeof docsCalls> = {}
