import { type ErrorData, SealbenchError } from '../../shared/errors'

export const CUT_SHORT_HINT = 'A column that is too narrow, or a log that shortens lines, may have cut it.'

export function damaged(message: string, hint?: string): SealbenchError {
  return new SealbenchError('token/damaged', message, { hint })
}

/** The same fault as data, for a token that is listed in spite of it. */
export function damage(message: string): ErrorData {
  return { code: 'token/damaged', message, hint: CUT_SHORT_HINT }
}

/** What a parser makes of a token, or why it cannot. */
export function attempt<Parsed>(
  parse: () => Parsed,
): { parsed: Parsed; fault?: undefined } | { parsed?: undefined; fault: SealbenchError } {
  try {
    return { parsed: parse() }
  } catch (error) {
    if (error instanceof SealbenchError) return { fault: error }
    throw error
  }
}
