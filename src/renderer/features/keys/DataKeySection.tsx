import { Trash2 } from 'lucide-react'
import type { ReactElement } from 'react'
import type { ProfileView } from '../../../shared/contract/keys'
import { type DataKeyId, labelOf } from '../../../shared/keys'
import { useCommands } from '../../app/commands'
import { useAction } from '../../app/queries'
import { Badge } from '../../ui/Badge'
import { Button } from '../../ui/Button'
import { keysChanged } from './changed'
import { keyForm, nounOf } from './forms'
import { Row, SecretPlace, Section } from './Section'
import { openDialog } from './state'

export function DataKeySection({
  kind,
  profile,
  note,
}: {
  kind: DataKeyId
  profile: ProfileView
  note: string
}): ReactElement {
  const save = useAction('keys.save', { onSuccess: keysChanged })
  const add = (): void => openDialog({ type: 'edit', form: keyForm(kind) })
  // CBC records are only ever read.
  const generate = kind === 'cbcKey' ? undefined : (): void => openDialog({ type: 'generate', kind })
  useCommands([
    { id: `keys.add.${kind}`, label: `Add a ${nounOf(kind)}…`, run: add },
    ...(generate
      ? [{ id: `keys.generate.${kind}`, label: `Generate a ${nounOf(kind)}…`, run: generate }]
      : []),
  ])

  const actions = (
    <>
      {generate && (
        <Button compact onPress={generate}>
          Generate
        </Button>
      )}
      <Button compact onPress={add}>
        Add a key
      </Button>
    </>
  )
  const keys = profile.secrets.filter((secret) => secret.kind === kind)
  return (
    <Section title={`${labelOf(kind)}s`} note={note} actions={actions}>
      {keys.map((key, index) => (
        <Row
          key={key.id}
          label={key.label}
          of={kind}
          actions={
            <>
              {generate && index > 0 && key.place !== 'missing' && (
                <Button
                  compact
                  variant="quiet"
                  onPress={() => save.mutate({ id: profile.id, promote: key.id })}
                >
                  Use this key
                </Button>
              )}
              <Button
                compact
                variant="quiet"
                icon={Trash2}
                aria-label={`Delete ${key.label}`}
                onPress={() => openDialog({ type: 'delete', removal: { name: key.label, secrets: [key] } })}
              />
            </>
          }
        >
          <SecretPlace secret={key} />
          {generate && index === 0 && <Badge tone="accent">In use</Badge>}
        </Row>
      ))}
    </Section>
  )
}
