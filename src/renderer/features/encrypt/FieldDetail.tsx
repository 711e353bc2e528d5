import type { ReactElement } from 'react'
import type { FieldRow } from '../../../shared/contract/encrypt'
import { ClassBadge } from '../../ui/Badge'
import { RoleField } from './RoleField'
import { changeFields, useEncryptState } from './state'

export function FieldDetail({ row }: { row?: FieldRow }): ReactElement {
  const choice = useEncryptState(({ request }) => request.choices.find(({ path }) => path === row?.path))
  return (
    <section className="field-detail scroll stack padded" aria-label="Selected field" tabIndex={0}>
      {row ? (
        <div>
          <h3 className="mono wrap">
            {row.path}
            {row.verdict && <ClassBadge of={row.verdict.class} />}
          </h3>
          <p className="dim">{row.verdict?.reason ?? 'A group. Ticking it ticks every field inside.'}</p>
        </div>
      ) : (
        <p className="dim">Select a field to see why it has its class, and what to do with it.</p>
      )}
      {row?.advice && (
        <p>
          {row.advice.text} {row.advice.rule && <span className="dim">{row.advice.rule}</span>}
        </p>
      )}
      {row?.bySelector && <p className="dim small">A JSONPath chooses this field, whatever its tick says.</p>}
      {row && row.chosen > 0 && (
        <RoleField
          label="Data role for this field"
          role={choice?.role}
          onChange={(role) => changeFields([row.path], { role })}
        />
      )}
    </section>
  )
}
