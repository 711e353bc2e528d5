import { Eye, EyeOff } from 'lucide-react'
import { type ComponentProps, type ReactElement, useState } from 'react'
import type { KeyFault } from '../../../shared/keys'
import { Button } from '../../ui/Button'
import { TextField } from '../../ui/TextField'
import { useCopySecret } from './useCopySecret'

interface Props extends Omit<ComponentProps<typeof TextField>, 'error'> {
  secret?: boolean
  fault?: KeyFault
}

/** A labelled field with its fault or warning. A secret is masked until it is asked for. */
export function KeyField({ secret, fault, ...field }: Props): ReactElement {
  const [revealed, setRevealed] = useState(false)
  const copy = useCopySecret()
  return (
    <div className={secret ? 'key-field secret' : 'key-field'}>
      <TextField
        showLabel
        autoComplete="off"
        type={secret && !revealed ? 'password' : 'text'}
        error={fault?.severity === 'error' ? fault.message : undefined}
        onCopy={(event) => {
          if (!secret || !field.value) return
          event.preventDefault()
          copy(field.value)
        }}
        {...field}
      />
      {secret && (
        <Button
          compact
          variant="quiet"
          icon={revealed ? EyeOff : Eye}
          aria-label={revealed ? 'Hide the secret' : 'Show the secret'}
          onPress={() => setRevealed(!revealed)}
        />
      )}
      {fault?.severity === 'warning' && (
        <p className="tone-warning toned small" role="status">
          {fault.message}
        </p>
      )}
    </div>
  )
}
