import { useEffect, useEffectEvent } from 'react'
import { INSPECT_SAMPLES, type InspectSample } from '../../../shared/contract/inspect'
import { useCommands } from '../../app/commands'
import { useHandoff, useNavigation } from '../../app/navigation'
import { type Cancellable, useAction } from '../../app/queries'
import type { MenuAction } from '../../ui/MenuButton'
import { change, loadDocument, useInspectState } from './state'

const SAMPLE_LABELS: Record<InspectSample, string> = {
  log: 'A log with many kinds of token',
  table: 'A half-migrated table from psql',
}

export interface Sources {
  samples: MenuAction[]
  pickCryptTable: () => void
  /** Set while a file is being read. */
  reading?: Cancellable
}

/** The ways in which text arrives, other than a paste: files, other screens and samples. */
export function useSources(): Sources {
  const read = useAction('inspect.readFile', {
    onSuccess: ({ text, encoding }, { name }) => loadDocument(text, { name, encoding }),
  })
  const sample = useAction('inspect.sample')
  const pick = useAction('file.pick', { onSuccess: (file) => file && change({ cryptTable: file }) })

  const loadSample = (id: InspectSample): void => {
    const { revision } = useInspectState.getState()
    // The keychain can keep a sample waiting, and what was pasted meanwhile must stay.
    sample.mutate(id, {
      onSuccess: ({ text, name }) =>
        revision === useInspectState.getState().revision && loadDocument(text, { name }),
    })
  }
  const startWithSample = useEffectEvent(() => {
    if (useInspectState.getState().revision === 0 && !useNavigation.getState().handoff) loadSample('log')
  })
  useEffect(() => startWithSample(), [])
  useHandoff((handoff) => {
    if (handoff.kind === 'file') return read.mutate(handoff.file)
    change({ mode: 'inspect' })
    loadDocument(handoff.text, handoff)
  })

  const samples = INSPECT_SAMPLES.map((id) => ({ id, label: SAMPLE_LABELS[id], run: () => loadSample(id) }))
  const pickCryptTable = (): void =>
    pick.mutate({ kind: 'file', title: 'Choose an export of the secret table' })
  useCommands([
    ...samples.map(({ id, label, run }) => ({ id: `sample.${id}`, label: `Sample: ${label}`, run })),
    { id: 'inspect.cryptTable', label: 'Choose django-crypto-fields’ secret table…', run: pickCryptTable },
  ])
  return { samples, pickCryptTable, reading: read.isPending ? read : undefined }
}
