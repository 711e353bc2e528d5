import { Plus, X } from 'lucide-react'
import { type FormEvent, type ReactElement, useState } from 'react'
import { plural } from '../../../shared/wording'
import { Button } from '../../ui/Button'
import { TextField } from '../../ui/TextField'
import { RoleField } from './RoleField'
import { changeRequest, useEncryptState } from './state'

/** Chooses fields by path instead of by tick, and sets the role of every token. */
export function SelectorTools({ matches }: { matches: readonly number[] }): ReactElement {
  const selectors = useEncryptState(({ request }) => request.selectors)
  const role = useEncryptState(({ request }) => request.role)
  const [typed, setTyped] = useState('')

  const add = (event: FormEvent): void => {
    event.preventDefault()
    if (typed.trim() !== '') changeRequest({ selectors: [...new Set([...selectors, typed.trim()])] })
    setTyped('')
  }

  return (
    <div className="field-tools stack">
      <form className="row" onSubmit={add}>
        <TextField
          label="JSONPath"
          mono
          placeholder="JSONPath, such as $..email"
          value={typed}
          onChange={setTyped}
        />
        <Button type="submit" icon={Plus} aria-label="Add the path" />
      </form>
      {selectors.length > 0 && (
        <div className="selector-list stack">
          {selectors.map((selector, index) => (
            <div key={selector} className="row">
              <code className="truncate spacer">{selector}</code>
              <span className={matches[index] === 0 ? 'small tone-error toned' : 'small dim'}>
                {matches[index] !== undefined && plural(matches[index], 'match', 'matches')}
              </span>
              <Button
                compact
                variant="quiet"
                icon={X}
                aria-label={`Remove ${selector}`}
                onPress={() => changeRequest({ selectors: selectors.filter((other) => other !== selector) })}
              />
            </div>
          ))}
        </div>
      )}
      <RoleField
        label="Data role for every field"
        role={role}
        onChange={(next) => changeRequest({ role: next })}
      />
    </div>
  )
}
