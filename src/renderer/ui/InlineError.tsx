import type { ReactElement } from 'react'
import { type ErrorData, withPlace } from '../../shared/errors'

/** A failure inside a dialog or a form. */
export function InlineError({ error }: { error?: ErrorData | null }): ReactElement | null {
  if (!error || error.code === 'work/cancelled') return null
  return (
    <p className="wrap toned tone-error" role="alert">
      {withPlace(error)} <span className="dim">{error.hint}</span>
    </p>
  )
}
