import { skipToken } from '@tanstack/react-query'
import { Eye, EyeOff } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import { STATE_LABELS } from '../../../shared/inspect'
import { TOKEN_KINDS } from '../../../shared/tokens'
import { useCall } from '../../app/queries'
import { Badge } from '../../ui/Badge'
import { Button } from '../../ui/Button'
import { Pane } from '../../ui/Pane'
import { TokenParts } from '../../ui/TokenParts'
import { FactList } from './FactList'
import { Fault } from './Fault'
import { MASK, STATE_TONES, type TokenRow } from './rows'
import { useInspectState } from './state'
import { EvervaultMetadata, GuessForm } from './TokenRequests'

/** `id` changes whenever the token may have. */
export function TokenDetail({
  row,
  token,
  id,
}: {
  row?: TokenRow
  token?: string
  id: string
}): ReactElement {
  const question = row && token !== undefined ? { kind: row.kind, token } : undefined
  const { data: description, error } = useCall('inspect.describe', question ?? skipToken, { key: id })
  if (!row || !question) {
    return (
      <Pane title="Token">
        <p className="dim padded">Select a token to see its parts, and what it gives away.</p>
      </Pane>
    )
  }

  const { kind, state, wrappers } = row
  const whole = state !== 'damaged'
  const guessable = whole && (TOKEN_KINDS[kind].nature === 'hash' || kind === 'django-crypto-fields')
  const fault = row.error ?? error
  return (
    <Pane
      title="Token"
      note={description?.summary ?? TOKEN_KINDS[kind].label}
      actions={<Badge tone={STATE_TONES[state]}>{STATE_LABELS[state]}</Badge>}
    >
      <div
        key={id}
        className="scroll padded stack token-detail"
        tabIndex={0}
        role="group"
        aria-label="The selected token"
      >
        {fault && <Fault error={fault} />}
        {row.value !== undefined && <Value row={row} />}
        {guessable && <GuessForm {...question} />}
        {description && <TokenParts explained kind={kind} segments={description.segments} />}
        {wrappers.length > 0 && (
          <p className="small">
            <span className="dim">Peeled off:</span> {wrappers.join(', ')}
          </p>
        )}
        {description && description.givesAway.length > 0 && (
          <div className="stack token-section">
            <h3>Without a key, it gives away</h3>
            <ul className="small wrap">
              {description.givesAway.map((sentence) => (
                <li key={sentence}>{sentence}</li>
              ))}
            </ul>
          </div>
        )}
        {whole && kind === 'evervault' && <EvervaultMetadata token={question.token} />}
        {description && (
          <div className="stack token-section">
            <h3>Facts</h3>
            <FactList facts={description.facts} />
          </div>
        )}
      </div>
    </Pane>
  )
}

function Value({ row: { value, key, binary, state } }: { row: TokenRow }): ReactElement {
  const all = useInspectState((inspect) => inspect.showValues)
  const [own, setOwn] = useState(false)
  return (
    <div className="stack token-section">
      <div className="row revealed">
        <p className="mono wrap spacer">
          {all || own ? value || <span className="dim">An empty text</span> : MASK}
        </p>
        {!all && (
          <Button compact icon={own ? EyeOff : Eye} onPress={() => setOwn(!own)}>
            {own ? 'Hide' : 'Show'}
          </Button>
        )}
      </div>
      <p className="dim small wrap">
        {binary && 'Bytes, in hex. '}Opened with: {key}.
        {state === 'unauthenticated' &&
          ' Nothing proves that the record is unaltered, or that this was its key.'}
      </p>
    </div>
  )
}
