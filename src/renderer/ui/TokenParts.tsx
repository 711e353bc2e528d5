import './token-parts.css'
import type { ReactElement } from 'react'
import type { TokenSegment } from '../../shared/tokens'
import { ellipsis } from '../../shared/wording'

/** A token drawn segment by segment. */
export function TokenParts({ segments }: { segments: readonly TokenSegment[] }): ReactElement {
  return (
    <dl className="token-parts">
      {segments.map(({ text, label, explanation }) => (
        <div key={label} className="token-part" title={explanation}>
          <dt className="mono">{text.length > 16 ? ellipsis(text, 4, 4) : text}</dt>
          <dd className="dim small">{label}</dd>
        </div>
      ))}
    </dl>
  )
}
