import type { ReactElement } from 'react'
import { type ErrorData, withPlace } from '../../../shared/errors'

export function InlineError({ error }: { error?: ErrorData | null }): ReactElement | null {
  if (!error) return null
  return (
    <p className="wrap toned tone-error" role="alert">
      {withPlace(error)} <span className="dim">{error.hint}</span>
    </p>
  )
}
