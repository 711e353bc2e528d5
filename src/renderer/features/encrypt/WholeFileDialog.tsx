import { type ReactElement, useState } from 'react'
import type { FileRef } from '../../../shared/contract/shell'
import { PROVIDER_LABELS, type ProviderId } from '../../../shared/keys'
import { plural } from '../../../shared/wording'
import { useAction } from '../../app/queries'
import { toast } from '../../app/toasts'
import { Button } from '../../ui/Button'
import { Dialog } from '../../ui/Dialog'
import { InlineError } from '../../ui/InlineError'
import { Select } from '../../ui/Select'

const SUFFIX = '.evenc'

const PROVIDERS = (['sandbox', 'evervault'] as const).map((id) => ({ id, label: PROVIDER_LABELS[id] }))

export interface WholeFile {
  file: FileRef
  encrypted: boolean
  /** Why it was not opened as text. */
  unreadable?: string
}

interface Props extends WholeFile {
  provider: ProviderId
  onClose: () => void
}

export function WholeFileDialog({
  file,
  encrypted,
  unreadable,
  provider: initial,
  onClose,
}: Props): ReactElement {
  const [provider, setProvider] = useState<ProviderId>(initial === 'evervault' ? initial : 'sandbox')
  const verb = encrypted ? 'Decrypt' : 'Encrypt'
  const convert = useAction('encrypt.file', {
    inlineError: true,
    onSuccess(result, { target }) {
      toast(
        `Saved ${target.name}: ${plural(result.bytes, 'byte')}, ${verb.toLowerCase()}ed with the ${result.provider} provider.`,
      )
      for (const notice of [...result.notices, ...(result.fallback ? [result.fallback.message] : [])])
        toast(notice, 'warning')
      onClose()
    },
  })
  const pick = useAction('encrypt.pickTarget', {
    onSuccess: (target) =>
      target &&
      convert.mutate({ direction: encrypted ? 'decrypt' : 'encrypt', provider, source: file, target }),
  })
  const decryptedName = file.name.endsWith(SUFFIX)
    ? file.name.slice(0, -SUFFIX.length)
    : `decrypted-${file.name}`
  const close = (): void => {
    convert.cancel()
    onClose()
  }

  const actions = (
    <>
      <Button onPress={close}>Cancel</Button>
      <Button
        variant="primary"
        autoFocus
        isDisabled={convert.isPending}
        onPress={() => pick.mutate(encrypted ? decryptedName : file.name + SUFFIX)}
      >
        {verb} and save…
      </Button>
    </>
  )
  return (
    <Dialog title={`${verb} ${file.name} whole`} onClose={close} actions={actions}>
      {unreadable && !encrypted && <p className="tone-warning toned">{unreadable}</p>}
      <p>
        {encrypted
          ? 'This is an encrypted file. If no sandbox key opens it and you have Evervault credentials, it is sent to Evervault.'
          : 'Every byte is encrypted on this machine, in Evervault’s file format.'}{' '}
        The file itself is not changed.
      </p>
      {!encrypted && (
        <Select label="Provider" showLabel choices={PROVIDERS} value={provider} onChange={setProvider} />
      )}
      {convert.isPending && (
        <p className="dim" role="status">
          {convert.progress?.stage ?? `${verb}ing`}…
        </p>
      )}
      <InlineError error={convert.error} />
    </Dialog>
  )
}
