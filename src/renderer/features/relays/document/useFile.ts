import { useEffect, useState } from 'react'
import type { RelayFile } from '../../../../shared/contract/relay'
import { call } from '../../../app/ipc'
import { useAction } from '../../../app/queries'
import { toast, toastError } from '../../../app/toasts'
import { closeDialog, loadRelay, relayState, setRelayState, showDialog, useRelayState } from '../state'

export interface SaveOptions {
  /** Asks for another file. */
  copy?: boolean
  overwrite?: boolean
  afterwards?: () => void
}

export interface FileActions {
  save: (options?: SaveOptions) => void
  reload: () => void
  changedOnDisk: boolean
}

export function useFile(): FileActions {
  const file = useRelayState((state) => state.file)
  const [outdated, setOutdated] = useState<RelayFile>()
  const write = useAction('relay.save', { inlineError: true })
  const read = useAction('relay.read', {
    onSuccess(opened, source) {
      const { samples } = relayState()
      if (opened.kind === 'relay') loadRelay({ ...opened.document, samples })
      else if ('file' in source) toast(`${source.file.name} is no longer a relay.`, 'error')
    },
  })

  // Files are changed in other windows, so coming back is the time to look. Saving looks again.
  useEffect(() => {
    if (!file) return undefined
    const look = (): void =>
      void call('relay.changedOnDisk', file).then(
        (changed) => setOutdated(changed ? file : undefined),
        toastError,
      )
    look()
    window.addEventListener('focus', look)
    return () => window.removeEventListener('focus', look)
  }, [file])

  const save = ({ copy, overwrite, afterwards }: SaveOptions = {}): void => {
    if (write.isPending) return
    const { history, file: current, generation } = relayState()
    const content = history.present
    write.mutate(
      { content, file: copy ? undefined : current, overwrite },
      {
        onSuccess(written) {
          if (!written || relayState().generation !== generation) return
          setRelayState({ file: written, saved: content })
          if (relayState().dialog?.kind === 'changed-on-disk') closeDialog()
          toast(`Saved ${written.ref.name}.`)
          afterwards?.()
        },
        onError: (error) =>
          error.code === 'store/changed-on-disk'
            ? showDialog({ kind: 'changed-on-disk' })
            : toastError(error),
      },
    )
  }
  return {
    save,
    reload: () => file && read.mutate({ file: file.ref }),
    changedOnDisk: file !== undefined && outdated === file,
  }
}
