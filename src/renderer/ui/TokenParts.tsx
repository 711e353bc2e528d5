import './token-parts.css'
import type { ReactElement } from 'react'
import { type KindId, TOKEN_KINDS, type TokenSegment } from '../../shared/tokens'
import { ellipsis } from '../../shared/wording'
import { DocLink } from './DocLink'

interface Props {
  segments: readonly TokenSegment[]
  /** Links each part to the kind's section of the guide. */
  kind?: KindId
  /** One part under another, each with its explanation. Otherwise all share one row. */
  explained?: boolean
}

/** A narrow row leaves out the size in "nonce, 12 bytes". */
function withSizeApart(label: string): ReactElement {
  const [name, size] = label.split(', ')
  return (
    <>
      {name}
      {size && <span className="token-part-size">, {size}</span>}
    </>
  )
}

/** A token drawn segment by segment. */
export function TokenParts({ segments, kind, explained }: Props): ReactElement {
  return (
    <dl className={explained ? 'token-parts explained' : 'token-parts'}>
      {segments.map(({ text, label, explanation, broken }) => (
        <div
          key={label}
          className={broken ? 'token-part tone-error' : 'token-part tone-accent'}
          title={explained ? undefined : `${label}: ${explanation}`}
        >
          <dt className="mono truncate" title={explained ? text : undefined}>
            {text.length > 16 ? ellipsis(text, explained ? 8 : 4, explained ? 7 : 4) : text}
          </dt>
          <dd className={explained ? 'small' : 'dim small truncate'}>
            {kind ? (
              <DocLink to={TOKEN_KINDS[kind].doc}>{withSizeApart(label)}</DocLink>
            ) : (
              withSizeApart(label)
            )}
            {explained && <span className={broken ? 'toned' : 'dim'}> {explanation}</span>}
          </dd>
        </div>
      ))}
    </dl>
  )
}
