import type { ReactElement } from 'react'
import { Screen } from '../../ui/Screen'

export default function EnclavesScreen(): ReactElement {
  return <Screen title="Enclaves">Not built yet.</Screen>
}
