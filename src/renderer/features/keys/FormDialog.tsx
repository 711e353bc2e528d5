import { type FormEvent, type ReactElement, useId, useState } from 'react'
import type { ProfileChange, ProfileView } from '../../../shared/contract/keys'
import { isCredential, labelOf } from '../../../shared/keys'
import { useAction, useCall } from '../../app/queries'
import { Button } from '../../ui/Button'
import { Dialog } from '../../ui/Dialog'
import { InlineError } from '../../ui/InlineError'
import { Segmented } from '../../ui/Segmented'
import { keysChanged } from './changed'
import {
  type Alternatives,
  type FieldId,
  fieldsOf,
  type Form,
  isSecret,
  OPTIONAL,
  PLACEHOLDERS,
} from './forms'
import { KeyField } from './KeyField'
import { MemoryWarning } from './MemoryWarning'

interface Props {
  form: Form
  /** Absent for a new profile. */
  profile?: ProfileView
  onSaved?: (id: string) => void
  onClose: () => void
}

/** Edits some of a profile. What is typed is checked as it is typed, and a saved secret is never shown. */
export function FormDialog({ form, profile, onSaved, onClose }: Props): ReactElement {
  const formId = useId()
  const [draft, setDraft] = useState({
    revision: 0,
    typed: {} as Partial<Record<FieldId, string>>,
    picked: {} as Record<string, string>,
  })
  const valueOf = (id: FieldId): string =>
    draft.typed[id] ?? (id === 'name' ? profile?.name : isSecret(id) ? '' : profile?.settings[id]) ?? ''
  const isSaved = (id: FieldId): boolean =>
    isSecret(id)
      ? isCredential(id) &&
        (profile?.secrets.some(({ kind, place }) => kind === id && place !== 'missing') ?? false)
      : id !== 'name' && profile?.settings[id] !== undefined
  const optionOf = ({ label, options }: Alternatives): Alternatives['options'][0] =>
    options.find(({ id }) => id === draft.picked[label]) ??
    options.find(({ fields: [first] }) => first && isSaved(first)) ??
    options[0]

  const shown = form.parts.flatMap((part) => (typeof part === 'string' ? part : optionOf(part).fields))
  const hidden = fieldsOf(form).filter((id) => !shown.includes(id))
  const change: ProfileChange = {
    id: profile?.id,
    name: shown.includes('name') ? valueOf('name') : undefined,
    settings: Object.fromEntries(
      fieldsOf(form)
        .filter((id) => id !== 'name' && !isSecret(id))
        .map((id) => [id, shown.includes(id) ? valueOf(id) : '']),
    ),
    secrets: shown
      .filter(isSecret)
      .flatMap((kind) => (valueOf(kind) ? [{ kind, secret: valueOf(kind) }] : [])),
    remove: profile?.secrets.filter(({ kind }) => hidden.includes(kind)).map(({ id }) => id),
  }
  const { data: faults = {} } = useCall('keys.check', change, {
    key: [formId, draft.revision],
    keepPrevious: true,
  })
  const save = useAction('keys.save', {
    inlineError: true,
    onSuccess(id) {
      keysChanged()
      onSaved?.(id)
      onClose()
    },
  })

  const complete = shown.every(
    (id) => OPTIONAL.has(id) || valueOf(id) !== '' || (isSecret(id) && isSaved(id)),
  )
  const ready =
    complete && !Object.values(faults).some(({ severity }) => severity === 'error') && !save.isPending
  const submit = (event: FormEvent): void => {
    event.preventDefault()
    if (ready) save.mutate(change)
  }
  const edit = (next: Partial<typeof draft>): void =>
    setDraft({ ...draft, ...next, revision: draft.revision + 1 })
  const field = (id: FieldId): ReactElement => (
    <KeyField
      key={id}
      label={OPTIONAL.has(id) ? `${labelOf(id)} (optional)` : labelOf(id)}
      secret={isSecret(id)}
      mono={id !== 'name'}
      autoFocus={id === shown[0]}
      placeholder={isSecret(id) && isSaved(id) ? 'Saved. Leave blank to keep it.' : PLACEHOLDERS[id]}
      value={valueOf(id)}
      // A blank field is not a mistake before anything was typed in it.
      fault={valueOf(id) === '' && draft.typed[id] === undefined ? undefined : faults[id]}
      onChange={(text) => edit({ typed: { ...draft.typed, [id]: text } })}
    />
  )

  const actions = (
    <>
      <Button onPress={onClose}>Cancel</Button>
      <Button variant="primary" type="submit" form={formId} isDisabled={!ready}>
        {form.submit}
      </Button>
    </>
  )
  return (
    <Dialog title={form.title} onClose={onClose} actions={actions}>
      {form.intro && <p className="dim">{form.intro}</p>}
      <form id={formId} className="stack key-form" onSubmit={submit}>
        {form.parts.map((part) =>
          typeof part === 'string' ? (
            field(part)
          ) : (
            <div key={part.label} className="stack">
              <div className="row">
                <h3 className="spacer">{part.label}</h3>
                <Segmented
                  label={part.label}
                  choices={part.options}
                  value={optionOf(part).id}
                  onChange={(id) => edit({ picked: { ...draft.picked, [part.label]: id } })}
                />
              </div>
              {optionOf(part).fields.map(field)}
            </div>
          ),
        )}
      </form>
      {shown.some(isSecret) && <MemoryWarning />}
      <InlineError error={save.error} />
    </Dialog>
  )
}
