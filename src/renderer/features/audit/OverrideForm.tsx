import { type ReactElement, useState } from 'react'
import type { Override } from '../../../shared/audit'
import { CLASS_LABELS, DATA_CLASSES } from '../../../shared/classes'
import type { Judgement } from '../../../shared/contract/audit'
import { Select } from '../../ui/Select'
import { TextField } from '../../ui/TextField'
import { editOverride, useAuditState } from './state'

interface Props {
  file: string
  path: string
  judgement: Judgement
}

export function OverrideForm({ file, path, judgement }: Props): ReactElement {
  const edit = useAuditState(({ request }) =>
    request.edits.find((each) => each.file === file && each.path === path),
  )
  const override = edit ? edit.override : judgement.override
  // What is typed shows at once, with its spaces.
  const [draft, setDraft] = useState<string>()
  const note = draft ?? override?.note ?? ''
  const change = (next: Override['class'] | 'detected', text: string): void =>
    editOverride(
      {
        file,
        path,
        override: next === 'detected' ? undefined : { class: next, note: text.trim() || undefined },
      },
      next === override?.class,
    )

  const choices = [
    { id: 'detected' as const, label: `None (${CLASS_LABELS[judgement.verdict.class]})` },
    ...DATA_CLASSES.map((id) => ({ id, label: CLASS_LABELS[id] })),
  ]
  return (
    <div className="stack audit-override">
      <Select
        label="Override"
        showLabel
        choices={choices}
        value={override?.class ?? 'detected'}
        onChange={(id) => change(id, note)}
      />
      <TextField
        label="Note"
        showLabel
        placeholder="Say why"
        value={note}
        onChange={(text) => {
          setDraft(text)
          change(override?.class ?? judgement.verdict.class, text)
        }}
      />
    </div>
  )
}
