import type { ReactElement } from 'react'
import { ROLE_PATTERN, ROLE_RULE } from '../../../shared/tokens'
import { TextField } from '../../ui/TextField'

interface Props {
  label: string
  placeholder?: string
  role?: string
  onChange: (role: string | undefined) => void
}

export function RoleField({
  label,
  placeholder = `${label} (optional)`,
  role,
  onChange,
}: Props): ReactElement {
  const error = role !== undefined && !ROLE_PATTERN.test(role) ? ROLE_RULE : undefined
  return (
    <TextField
      label={label}
      mono
      placeholder={placeholder}
      value={role ?? ''}
      error={error}
      onChange={(typed) => onChange(typed || undefined)}
    />
  )
}
