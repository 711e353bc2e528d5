import './layout.css'
import type { ReactElement, ReactNode } from 'react'

interface Props {
  title: string
  note?: ReactNode
  actions?: ReactNode
  children: ReactNode
}

export function Pane({ title, note, actions, children }: Props): ReactElement {
  return (
    <section className="pane" aria-label={title}>
      <header className="pane-header">
        <h2>{title}</h2>
        <span className="dim truncate spacer">{note}</span>
        {actions}
      </header>
      {children}
    </section>
  )
}
