import type { ReactElement } from 'react'

export default function DocsPanel(): ReactElement {
  return <aside aria-label="Docs">Not built yet.</aside>
}
