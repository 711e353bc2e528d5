import { Copy } from 'lucide-react'
import { type ReactElement, useId } from 'react'
import type { ProfileView } from '../../../shared/contract/keys'
import { labelOf, SECRETS } from '../../../shared/keys'
import { useAction, useCall } from '../../app/queries'
import { Button } from '../../ui/Button'
import { Dialog } from '../../ui/Dialog'
import { InlineError } from '../../ui/InlineError'
import { keysChanged } from './changed'
import { nounOf } from './forms'
import { KeyField } from './KeyField'
import { MemoryWarning } from './MemoryWarning'
import { useCopySecret } from './useCopySecret'

interface Props {
  kind: 'fernetKey' | 'blindIndexKey'
  profile: ProfileView
  onClose: () => void
}

export function GenerateDialog({ kind, profile, onClose }: Props): ReactElement {
  const { data: secret = '', error } = useCall('keys.generate', kind, { key: useId() })
  const copy = useCopySecret()
  const save = useAction('keys.save', {
    inlineError: true,
    onSuccess() {
      keysChanged()
      onClose()
    },
  })
  const actions = (
    <>
      <Button icon={Copy} isDisabled={!secret} onPress={() => copy(secret)}>
        Copy
      </Button>
      <span className="spacer" />
      <Button onPress={onClose}>Discard</Button>
      <Button
        variant="primary"
        isDisabled={!secret || save.isPending}
        onPress={() => save.mutate({ id: profile.id, secrets: [{ kind, secret }] })}
      >
        Add to the profile
      </Button>
    </>
  )
  return (
    <Dialog title={`A new ${nounOf(kind)}`} onClose={onClose} actions={actions}>
      <p>
        This is the only time that it is shown. Copy it to your service’s{' '}
        <code>{SECRETS[kind].variables[0]}</code> or your password manager now.
      </p>
      <KeyField label={labelOf(kind)} secret mono isReadOnly value={secret} />
      <MemoryWarning />
      <InlineError error={error ?? save.error} />
    </Dialog>
  )
}
