import './controls.css'
import type { ReactElement, Ref } from 'react'
import {
  TextField as AriaTextField,
  FieldError,
  Input,
  Label,
  Text,
  type TextFieldProps,
} from 'react-aria-components'

interface Props extends Omit<TextFieldProps, 'children' | 'className'> {
  label: string
  showLabel?: boolean
  placeholder?: string
  description?: string
  error?: string
  mono?: boolean
  inputRef?: Ref<HTMLInputElement>
}

export function TextField({
  label,
  showLabel,
  placeholder,
  description,
  error,
  mono,
  inputRef,
  ...rest
}: Props): ReactElement {
  return (
    <AriaTextField
      className="field"
      aria-label={showLabel ? undefined : label}
      isInvalid={Boolean(error)}
      validationBehavior="aria"
      {...rest}
    >
      {showLabel && <Label className="field-label">{label}</Label>}
      <Input
        ref={inputRef}
        className={mono ? 'input mono' : 'input'}
        placeholder={placeholder}
        spellCheck={false}
      />
      {description && (
        <Text slot="description" className="dim small">
          {description}
        </Text>
      )}
      <FieldError className="tone-error toned small">{error}</FieldError>
    </AriaTextField>
  )
}
