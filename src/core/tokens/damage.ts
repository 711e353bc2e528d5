import { SealbenchError } from '../../shared/errors'

export function damaged(message: string, hint?: string): SealbenchError {
  return new SealbenchError('token/damaged', message, { hint })
}

export const CUT_SHORT_HINT = 'A column that is too narrow, or a log that shortens lines, may have cut it.'
