import './encrypt.css'
import { Copy, FlaskConical, Save } from 'lucide-react'
import { type ReactElement, useMemo, useRef } from 'react'
import { toErrorData } from '../../../shared/errors'
import { FORMAT_IDS, FORMAT_LABELS } from '../../../shared/payload'
import { plural } from '../../../shared/wording'
import { useCommands } from '../../app/commands'
import { useHandoff } from '../../app/navigation'
import { useAction, useCall } from '../../app/queries'
import { toast } from '../../app/toasts'
import { Banner } from '../../ui/Banner'
import { Busy } from '../../ui/Busy'
import { Button } from '../../ui/Button'
import type { TextView } from '../../ui/editor/TextView'
import { NoticeBanner } from '../../ui/NoticeBanner'
import { Screen } from '../../ui/Screen'
import { Segmented } from '../../ui/Segmented'
import { Select } from '../../ui/Select'
import { Split } from '../../ui/Split'
import { FieldDetail } from './FieldDetail'
import { FieldsPane } from './FieldsPane'
import { PayloadDiff } from './PayloadDiff'
import { SAMPLES } from './samples'
import { changeRequest, loadDocument, useEncryptState } from './state'
import { TokenPane } from './TokenPane'
import { useFocus } from './useFocus'

const DIRECTIONS = [
  { id: 'encrypt', label: 'Encrypt' },
  { id: 'decrypt', label: 'Decrypt' },
] as const

const PROVIDERS = [
  { id: 'sandbox', label: 'Sandbox', description: 'Evervault’s format, under a key on this machine' },
]

export function EncryptScreen(): ReactElement {
  const { request, revision, encoding } = useEncryptState()
  const encrypting = request.direction === 'encrypt'
  const query = useCall('encrypt.preview', request, { key: revision, keepPrevious: true })
  const preview = query.data
  const result = preview?.result
  const error = useMemo(
    () => (query.error ? toErrorData(query.error) : preview?.error),
    [query.error, preview],
  )
  const focus = useFocus(preview, request.text, encrypting ? 'after' : 'before')
  const beforeView = useRef<TextView>(null)

  const read = useAction('file.readText', {
    onSuccess: ({ text, encoding }, { name }) => loadDocument(text, { name, encoding }),
  })
  const copy = useAction('clipboard.write', { onSuccess: () => toast('Copied the result.') })
  const save = useAction('file.saveText', { onSuccess: (file) => file && toast(`Saved ${file.name}.`) })
  useHandoff((handoff) => {
    if (handoff.kind === 'file') return read.mutate(handoff.file)
    changeRequest({ direction: 'encrypt' })
    loadDocument(handoff.text, handoff)
  })

  /** The result on screen can be a key press behind, and that one must never be handed out. */
  const withResult = (deliver: (text: string) => void): void => {
    const current = query.isFetching ? query.refetch({ cancelRefetch: false }) : Promise.resolve(query)
    void current.then(
      ({ data, isPlaceholderData }) => !isPlaceholderData && data?.result && deliver(data.result.text),
    )
  }
  const copyResult = (): void => withResult((text) => copy.mutate(text))
  const saveName = (request.fileName ?? `payload.${preview?.format ?? 'txt'}`).replace(
    /(\.\w+)?$/,
    `.${request.direction}ed$1`,
  )
  const saveResult = (): void => withResult((text) => save.mutate({ name: saveName, text, encoding }))
  const turnRound = (): void => changeRequest({ direction: encrypting ? 'decrypt' : 'encrypt' })

  useCommands([
    { id: 'result.copy', label: 'Copy the result', run: copyResult, disabled: !result },
    { id: 'file.save', label: 'Save the result…', run: saveResult, disabled: !result },
    {
      id: 'encrypt.direction',
      label: encrypting ? 'Decrypt this payload' : 'Encrypt this payload',
      run: turnRound,
    },
    ...SAMPLES.map(({ label, name, text }) => ({
      id: `sample.${name}`,
      label: `Sample: ${label}`,
      run: () => loadDocument(text, { name }),
    })),
  ])

  const tokens = useMemo(() => preview?.fields.reduce((sum, row) => sum + row.tokens, 0) ?? 0, [preview])
  const detected =
    preview && !request.format && error?.code !== 'input/empty'
      ? FORMAT_LABELS[preview.format]
      : 'Detect the format'
  const formats = [
    { id: 'detect' as const, label: detected, description: 'Detected from the text' },
    ...FORMAT_IDS.map((id) => ({ id, label: FORMAT_LABELS[id] })),
  ]
  const busy = read.isPending ? read : query.isFetching ? query : undefined

  return (
    <Screen
      title="Encrypt"
      subject={
        <>
          <span className="dim truncate">{request.fileName ?? 'Pasted text'}</span>
          <Select
            label="Format"
            variant="quiet"
            choices={formats}
            value={request.format ?? 'detect'}
            onChange={(id) => changeRequest({ format: id === 'detect' ? undefined : id })}
          />
        </>
      }
      actions={
        <>
          <Segmented
            label="Direction"
            choices={DIRECTIONS}
            value={request.direction}
            onChange={(direction) => changeRequest({ direction })}
          />
          <Select
            label="Provider"
            icon={FlaskConical}
            choices={PROVIDERS}
            value="sandbox"
            onChange={() => {}}
          />
          <Button icon={Save} aria-label="Save the result" isDisabled={!result} onPress={saveResult} />
          <Button variant="primary" icon={Copy} isDisabled={!result} onPress={copyResult}>
            Copy result
          </Button>
        </>
      }
      banners={
        <>
          {encrypting && tokens > 0 && (
            <Banner
              tone="accent"
              actions={
                <Button compact onPress={turnRound}>
                  Decrypt instead
                </Button>
              }
            >
              This payload already holds tokens, in {plural(tokens, 'value')}.
            </Banner>
          )}
          {!encrypting && result?.changed === 0 && result.failed === 0 && (
            <Banner
              tone="accent"
              actions={
                <Button compact onPress={turnRound}>
                  Encrypt instead
                </Button>
              }
            >
              There are no tokens to decrypt in this text.
            </Banner>
          )}
          <NoticeBanner
            tone="error"
            notices={result?.failures ?? []}
            onShow={(place) => beforeView.current?.goTo(place)}
          />
          <NoticeBanner
            tone="warning"
            notices={result?.notices ?? []}
            onShow={(place) => beforeView.current?.goTo(place)}
          />
        </>
      }
    >
      <Split
        label="Resize the field tree"
        direction="row"
        size={window.innerWidth > 1200 ? 350 : 280}
        min={220}
      >
        <Split label="Resize the field details" direction="column" sized="second" size={180}>
          <FieldsPane preview={preview} active={focus.field} onActivate={focus.onRow} />
          <FieldDetail row={preview?.fields[focus.field]} />
        </Split>
        <Split label="Resize the token pane" direction="column" sized="second" size={104} min={34}>
          <PayloadDiff
            preview={preview}
            error={error}
            stale={query.isPlaceholderData}
            focus={focus}
            viewRef={beforeView}
            onRetry={() => void query.refetch()}
          />
          <TokenPane value={focus.value} />
        </Split>
      </Split>
      {busy && <Busy progress={busy.progress} onCancel={busy.cancel} />}
    </Screen>
  )
}
