import { CloudCog } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import type { KindId } from '../../../shared/tokens'
import { useAction } from '../../app/queries'
import { Busy } from '../../ui/Busy'
import { Button } from '../../ui/Button'
import { TextField } from '../../ui/TextField'
import { FactList } from './FactList'
import { Fault } from './Fault'

export function GuessForm({ kind, token }: { kind: KindId; token: string }): ReactElement {
  const [guess, setGuess] = useState('')
  const check = useAction('inspect.guess', { inlineError: true })
  const current = check.variables?.guess === guess
  const result = current ? check.data : undefined
  return (
    <form
      className="stack token-section"
      onSubmit={(event) => {
        event.preventDefault()
        check.mutate({ kind, token, guess })
      }}
    >
      <h3>Check a guess</h3>
      <div className="row guess">
        <TextField
          label="Guess"
          type="password"
          placeholder="The value that you think it is"
          value={guess}
          onChange={setGuess}
          mono
        />
        <Button type="submit" isDisabled={check.isPending}>
          Check
        </Button>
      </div>
      <p role="status" hidden={!result}>
        {result?.matches && <span className="tone-good toned">It matches.</span>}
        {result && !result.matches && <span className="tone-warning toned">It does not match.</span>}{' '}
        <span className="dim">{result?.how}</span>
      </p>
      {current && check.error && check.error.code !== 'work/cancelled' && <Fault error={check.error} />}
      {check.isPending && <Busy progress={check.progress} onCancel={check.cancel} />}
    </form>
  )
}

export function EvervaultMetadata({ token }: { token: string }): ReactElement {
  const ask = useAction('inspect.askEvervault', { inlineError: true })
  return (
    <div className="stack token-section">
      <h3>What Evervault knows</h3>
      {ask.data ? (
        <FactList facts={ask.data} />
      ) : (
        <>
          <p className="dim small">
            Its role, time and fingerprint. The token is sent; the value does not come back.
          </p>
          <Button compact icon={CloudCog} isDisabled={ask.isPending} onPress={() => ask.mutate(token)}>
            Ask Evervault
          </Button>
        </>
      )}
      {ask.error && ask.error.code !== 'work/cancelled' && <Fault error={ask.error} />}
      {ask.isPending && <Busy progress={ask.progress} onCancel={ask.cancel} />}
    </div>
  )
}
