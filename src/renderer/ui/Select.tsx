import { ChevronDown, type LucideIcon } from 'lucide-react'
import type { ReactElement } from 'react'
import {
  Select as AriaSelect,
  Label,
  ListBox,
  ListBoxItem,
  Popover,
  SelectValue,
  Text,
} from 'react-aria-components'
import { Button } from './Button'

export interface Choice<Id extends string> {
  id: Id
  label: string
  description?: string
  disabled?: boolean
}

interface Props<Id extends string> {
  label: string
  showLabel?: boolean
  choices: readonly Choice<Id>[]
  value: Id
  onChange: (id: Id) => void
  icon?: LucideIcon
  variant?: 'plain' | 'quiet'
  compact?: boolean
}

export function Select<Id extends string>({
  label,
  showLabel,
  choices,
  value,
  onChange,
  ...button
}: Props<Id>): ReactElement {
  return (
    <AriaSelect
      className="field"
      aria-label={showLabel ? undefined : label}
      value={value}
      onChange={(id) => onChange(id as Id)}
    >
      {showLabel && <Label className="field-label">{label}</Label>}
      <Button {...button}>
        <SelectValue className="truncate">{({ selectedText }) => selectedText}</SelectValue>
        <ChevronDown aria-hidden />
      </Button>
      <Popover className="popover" offset={4}>
        <ListBox className="options" items={choices}>
          {(choice) => (
            <ListBoxItem className="option" textValue={choice.label} isDisabled={choice.disabled}>
              <div>
                <Text slot="label">{choice.label}</Text>
                {choice.description && (
                  <Text slot="description" elementType="div" className="dim small">
                    {choice.description}
                  </Text>
                )}
              </div>
            </ListBoxItem>
          )}
        </ListBox>
      </Popover>
    </AriaSelect>
  )
}
