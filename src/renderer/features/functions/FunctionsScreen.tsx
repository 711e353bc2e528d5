import type { ReactElement } from 'react'
import { Screen } from '../../ui/Screen'

export default function FunctionsScreen(): ReactElement {
  return <Screen title="Functions">Not built yet.</Screen>
}
