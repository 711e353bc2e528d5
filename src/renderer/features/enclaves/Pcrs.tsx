import type { ReactElement } from 'react'
import type { PcrRow } from '../../../shared/attestation'
import { Badge } from '../../ui/Badge'

const DEFINED = new Set([0, 1, 2, 3, 4, 8])

const isZero = (value: string | null): boolean => /^0+$/.test(value ?? '')

export function Pcrs({ rows }: { rows: readonly PcrRow[] }): ReactElement {
  const shown = rows.filter(
    ({ index, value, expected }) => DEFINED.has(index) || expected !== null || !isZero(value),
  )
  return (
    <ul className="enclave-pcrs" aria-label="PCRs">
      {shown.map(({ index, value, meaning, expected }) => (
        <li key={index}>
          <div className="row">
            <strong>PCR{index}</strong>
            <span className="spacer">{meaning}</span>
            {expected === null ? (
              <Badge tone="neutral">Not checked</Badge>
            ) : (
              <Badge tone={expected === value ? 'good' : 'error'}>
                {expected === value ? 'As expected' : 'Differs'}
              </Badge>
            )}
          </div>
          <div className="enclave-digits">
            <span>Found</span>
            <code className="wrap">
              {value === null ? 'not in the document' : isZero(value) ? 'all zeros' : value}
            </code>
            {expected !== null && (
              <>
                <span>Expected</span>
                <Expected digits={expected} found={value ?? ''} />
              </>
            )}
          </div>
        </li>
      ))}
      {shown.length < rows.length && (
        <li className="dim small">The other {rows.length - shown.length} are all zeros, and not checked.</li>
      )}
    </ul>
  )
}

/** Marks the digits from the first that differs. */
function Expected({ digits, found }: { digits: string; found: string }): ReactElement {
  let same = 0
  while (same < digits.length && digits[same] === found[same]) same++
  return (
    <code className="wrap">
      {digits === found && isZero(digits) ? 'all zeros' : digits.slice(0, same)}
      <span className="tone-error toned">{digits.slice(same, 200)}</span>
    </code>
  )
}
