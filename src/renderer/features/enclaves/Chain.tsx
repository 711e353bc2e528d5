import type { ReactElement } from 'react'
import type { ChainLink } from '../../../shared/attestation'
import { Badge } from '../../ui/Badge'

const ROLES: Record<ChainLink['role'], string> = { root: 'Root', intermediate: 'Authority', signer: 'Signer' }

const STEP = 14
const MAX_STEPS = 8

const minute = (time: string): string => time.slice(0, 16).replace('T', ' ')

/** From the root to the signer. Each certificate signs the next. */
export function Chain({ links }: { links: readonly ChainLink[] }): ReactElement {
  return (
    <ol className="enclave-chain" aria-label="Certificate chain">
      {links.map(({ role, name, curve, sha256, notBefore, notAfter, inDate, fault }, index) => (
        <li
          key={index}
          style={{ marginLeft: 12 + Math.min(index, MAX_STEPS) * STEP }}
          className={fault ? 'tone-error' : inDate ? 'tone-good' : 'tone-warning'}
        >
          <div className="row">
            <Badge tone="neutral">{ROLES[role]}</Badge>
            <span className="truncate spacer" title={name}>
              {name}
            </span>
            {!inDate && <Badge tone="error">Out of date</Badge>}
            <span className="dim small" title={`SHA-256 ${sha256}`}>
              {curve} · {minute(notBefore)} to {minute(notAfter)} UTC
            </span>
          </div>
          {fault && <p className="toned small">{fault}</p>}
        </li>
      ))}
    </ol>
  )
}
