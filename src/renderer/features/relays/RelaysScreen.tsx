import type { ReactElement } from 'react'
import { Screen } from '../../ui/Screen'

export default function RelaysScreen(): ReactElement {
  return <Screen title="Relays">Not built yet.</Screen>
}
