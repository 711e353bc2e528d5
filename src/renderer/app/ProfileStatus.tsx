import type { ReactElement } from 'react'

export function ProfileStatus(): ReactElement {
  return <span className="tone-good toned">● Sandbox: nothing leaves this machine</span>
}
