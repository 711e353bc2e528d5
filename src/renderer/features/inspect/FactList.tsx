import type { ReactElement } from 'react'

function shown(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no'
  if (Array.isArray(value)) return value.join(', ')
  return typeof value === 'string' ? value : JSON.stringify(value)
}

/** Names come as the command line prints them, such as `plaintextBytes`. */
export function FactList({ facts }: { facts: object }): ReactElement {
  const known = Object.entries(facts).filter(([, value]) => value !== undefined && shown(value) !== '')
  return (
    <dl className="fact-list small">
      {known.map(([name, value]) => (
        <div key={name}>
          <dt className="dim">
            {name.replace(/KiB|[A-Z]/g, (word) => ` ${word.length > 1 ? word : word.toLowerCase()}`)}
          </dt>
          <dd className="mono wrap">{shown(value)}</dd>
        </div>
      ))}
    </dl>
  )
}
