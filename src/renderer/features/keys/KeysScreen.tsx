import type { ReactElement } from 'react'
import { Screen } from '../../ui/Screen'

export default function KeysScreen(): ReactElement {
  return <Screen title="Keys">Not built yet.</Screen>
}
