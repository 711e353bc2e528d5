import type { ReactElement } from 'react'
import type { Problem } from '../../../../shared/relay'
import type { JsonPath } from '../../../../shared/json-edits'

export function problemsUnder(problems: readonly Problem[], path: JsonPath): Problem[] {
  return problems.filter(({ at }) => path.every((key, index) => at[index] === key))
}

/** Faults, beside the field that they concern. */
export function Remarks({ problems }: { problems: readonly Problem[] }): ReactElement[] {
  return problems.map(({ severity, message }, index) => (
    <p key={index} className={`small wrap toned tone-${severity}`}>
      {message}
    </p>
  ))
}
