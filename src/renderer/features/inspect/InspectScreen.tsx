import type { ReactElement } from 'react'
import { Screen } from '../../ui/Screen'

export default function InspectScreen(): ReactElement {
  return <Screen title="Inspect">Not built yet.</Screen>
}
