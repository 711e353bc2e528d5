import { PlugZap, Trash2 } from 'lucide-react'
import { type ReactElement, type ReactNode, useEffect } from 'react'
import type { ProfileView } from '../../../shared/contract/keys'
import { labelOf } from '../../../shared/keys'
import { useCommands } from '../../app/commands'
import { useAction } from '../../app/queries'
import { Busy } from '../../ui/Busy'
import { Button } from '../../ui/Button'
import { InlineError } from '../../ui/InlineError'
import { useKeysRevision } from './changed'
import { fieldsOf, type Form, isSecret } from './forms'
import { Row, SecretPlace, Section } from './Section'
import { openDialog } from './state'

interface Props {
  service: 'evervault' | 'aws'
  form: Form
  profile: ProfileView
  note: string
  /** More rows, for a service that is set up. */
  children?: ReactNode
}

export function ServiceSection({ service, form, profile, note, children }: Props): ReactElement {
  const test = useAction('keys.test', { inlineError: true })
  const { reset } = test
  // A result says nothing about settings that have changed since.
  useEffect(() => useKeysRevision.subscribe(reset), [reset])

  const fields = fieldsOf(form)
  const rows = fields.flatMap((id) => {
    if (id === 'name') return []
    const secret = profile.secrets.find(({ kind }) => kind === id)
    const value = isSecret(id)
      ? secret && <SecretPlace secret={secret} />
      : profile.settings[id] && <code>{profile.settings[id]}</code>
    return value
      ? [
          <Row key={id} label={labelOf(id)} of={id}>
            {value}
          </Row>,
        ]
      : []
  })
  const isSetUp = rows.length > 0
  const edit = (): void => openDialog({ type: 'edit', form })
  const runTest = (): void => test.mutate({ profile: profile.name, service })
  const remove = (): void =>
    openDialog({
      type: 'delete',
      removal: {
        name: `the ${form.title} settings`,
        secrets: profile.secrets.filter(({ kind }) => fields.includes(kind)),
        settings: Object.fromEntries(fields.filter((id) => !isSecret(id)).map((id) => [id, ''])),
      },
    })
  useCommands([
    { id: `keys.edit.${service}`, label: `Set up ${form.title}…`, run: edit },
    {
      id: `keys.test.${service}`,
      label: `Test the connection to ${form.title}`,
      run: runTest,
      disabled: !isSetUp,
    },
  ])

  const actions = (
    <>
      {isSetUp && (
        <Button compact icon={PlugZap} onPress={() => !test.isPending && runTest()}>
          Test the connection
        </Button>
      )}
      <Button compact onPress={edit}>
        {isSetUp ? 'Edit' : 'Set up'}
      </Button>
      {isSetUp && (
        <Button
          compact
          variant="quiet"
          icon={Trash2}
          aria-label={`Delete the ${form.title} settings`}
          onPress={remove}
        />
      )}
    </>
  )
  return (
    <Section title={form.title} note={note} actions={actions}>
      {rows}
      {isSetUp && children}
      {(test.data ?? test.error) && (
        <Row label="Connection">
          {test.data && (
            <span role="status" className={test.data.limited ? 'tone-warning toned' : 'tone-good toned'}>
              {test.data.message}
            </span>
          )}
          <InlineError error={test.error} />
        </Row>
      )}
      {test.isPending && (
        <Busy progress={test.progress ?? { stage: `Asking ${form.title}` }} onCancel={test.cancel} />
      )}
    </Section>
  )
}
