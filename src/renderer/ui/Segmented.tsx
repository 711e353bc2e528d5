import './controls.css'
import type { ReactElement } from 'react'
import { ToggleButton, ToggleButtonGroup } from 'react-aria-components'
import type { Choice } from './Select'

interface Props<Id extends string> {
  label: string
  choices: readonly Choice<Id>[]
  value: Id
  onChange: (id: Id) => void
}

export function Segmented<Id extends string>({ label, choices, value, onChange }: Props<Id>): ReactElement {
  return (
    <ToggleButtonGroup
      className="segmented"
      aria-label={label}
      disallowEmptySelection
      selectedKeys={[value]}
      onSelectionChange={([id]) => onChange(id as Id)}
    >
      {choices.map((choice) => (
        <ToggleButton key={choice.id} id={choice.id} isDisabled={choice.disabled}>
          {choice.label}
        </ToggleButton>
      ))}
    </ToggleButtonGroup>
  )
}
