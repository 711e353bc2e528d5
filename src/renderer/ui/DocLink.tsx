import './controls.css'
import type { ReactElement, ReactNode } from 'react'
import { openDocs } from '../app/docs-panel'

/** Opens the docs panel at a section of `docs/guide/`, named `page` or `page#heading`. */
export function DocLink({ to, children = 'Learn more' }: { to: string; children?: ReactNode }): ReactElement {
  return (
    <button type="button" className="link" onClick={() => openDocs(to)}>
      {children}
    </button>
  )
}
