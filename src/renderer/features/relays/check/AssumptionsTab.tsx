import type { ReactElement } from 'react'
import { useCall } from '../../../app/queries'

export function AssumptionsTab(): ReactElement {
  const assumptions = useCall('relay.reference', undefined).data?.assumptions ?? []
  return (
    <div className="stack padded scroll" role="group" aria-label="Assumptions" tabIndex={0}>
      <p className="dim">
        Evervault does not document these. The leak check, Try a request and the local relay assume them.
      </p>
      <dl className="assumptions">
        {assumptions.map(({ id, text }) => (
          <div key={id}>
            <dt className="mono">{id}</dt>
            <dd>{text}</dd>
          </div>
        ))}
      </dl>
    </div>
  )
}
