import type { ReactElement } from 'react'
import type { ErrorData } from '../../../shared/errors'
import { runCommand } from '../../app/commands'
import { openScreen } from '../../app/navigation'
import { Button } from '../../ui/Button'

/** Why something did not work for one token, with the way to put it right where there is one. */
export function Fault({ error }: { error: Pick<ErrorData, 'code' | 'message' | 'hint'> }): ReactElement {
  const { code, message, hint } = error
  return (
    <div className="stack token-section" role="status">
      <p className="wrap">
        <span className="tone-error toned">{message}</span> <span className="dim">{hint}</span>
      </p>
      {code === 'key/no-crypt-table' || code === 'token/no-secret' ? (
        <Button compact onPress={() => runCommand('inspect.cryptTable')}>
          Choose the secret table…
        </Button>
      ) : (
        (code.startsWith('key/') || code === 'token/no-key') && (
          <Button compact onPress={() => openScreen('keys')}>
            Go to Keys
          </Button>
        )
      )}
    </div>
  )
}
