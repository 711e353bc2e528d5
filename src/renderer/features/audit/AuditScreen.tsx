import type { ReactElement } from 'react'
import { Screen } from '../../ui/Screen'

export default function AuditScreen(): ReactElement {
  return <Screen title="Audit">Not built yet.</Screen>
}
