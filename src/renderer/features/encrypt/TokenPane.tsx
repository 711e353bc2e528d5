import { skipToken } from '@tanstack/react-query'
import { Eye, EyeOff, ScanSearch } from 'lucide-react'
import type { ReactElement } from 'react'
import { useCommands } from '../../app/commands'
import { openScreen } from '../../app/navigation'
import { useAction, useCall } from '../../app/queries'
import { Button } from '../../ui/Button'
import { Pane } from '../../ui/Pane'
import { TokenParts } from '../../ui/TokenParts'

export interface ValueAtCursor {
  text: string
  offset: number
}

export function TokenPane({ value }: { value?: ValueAtCursor }): ReactElement {
  const { data: token } = useCall('token.describeAt', value ?? skipToken, { keepPrevious: true })
  const open = useAction('token.openAt', { inlineError: true })
  const asked = open.variables?.text === value?.text && open.variables?.offset === value?.offset
  const opened = asked ? open.data : undefined
  const error = asked ? open.error : undefined

  const inspect = (): void =>
    value && openScreen('inspect', { kind: 'text', text: token?.token ?? value.text, name: 'From Encrypt' })
  useCommands([
    {
      id: 'encrypt.inspect',
      label: 'Inspect the token at the cursor',
      run: inspect,
      disabled: !value || !token,
    },
  ])

  const toggle = value && token && (
    <>
      <Button compact variant="quiet" icon={ScanSearch} onPress={inspect}>
        Inspect
      </Button>
      {token.openable && (
        <Button
          compact
          icon={opened ? EyeOff : Eye}
          onPress={() => (opened ? open.reset() : open.mutate(value))}
        >
          {opened ? 'Hide' : 'Decrypt'}
        </Button>
      )}
    </>
  )
  return (
    <Pane title="Token at cursor" note={token?.summary} actions={toggle}>
      <div className="scroll padded" tabIndex={0} role="group" aria-label="Parts of the token">
        {opened ? (
          <p className="mono wrap token-value">
            {opened.type === 'string' ? JSON.stringify(opened.text) : opened.text}
          </p>
        ) : error ? (
          <p role="alert">
            <span className="tone-error toned">{error.message}</span>{' '}
            <span className="dim">{error.hint}</span>
          </p>
        ) : token ? (
          <TokenParts segments={token.segments} kind={token.kind} />
        ) : (
          <p className="dim">Put the cursor on a token, or select a protected field, to see its parts.</p>
        )}
      </div>
    </Pane>
  )
}
