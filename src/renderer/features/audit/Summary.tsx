import type { ReactElement } from 'react'
import { ToggleButton, ToggleButtonGroup } from 'react-aria-components'
import type { Counts } from '../../../shared/audit'
import { CLASS_LABELS, DATA_CLASSES, type DataClass } from '../../../shared/classes'

interface Props {
  counts: Counts
  classes: readonly DataClass[]
  onClasses: (classes: DataClass[]) => void
}

const figure = (count: number): string => count.toLocaleString('en')

/** Protected against exposed, and the count of each class, which is also its filter. */
export function Summary({ counts, classes, onClasses }: Props): ReactElement {
  return (
    <>
      <div className="row small" role="status">
        <span className="toned tone-good">{figure(counts.protected)} protected</span>
        <div className="exposure-bar spacer" aria-hidden>
          {counts.protected > 0 && <span className="tone-good" style={{ flexGrow: counts.protected }} />}
          {counts.exposed > 0 && <span className="tone-error" style={{ flexGrow: counts.exposed }} />}
        </div>
        <span className={counts.exposed > 0 ? 'toned tone-error' : 'dim'}>
          {figure(counts.exposed)} exposed
        </span>
      </div>
      <ToggleButtonGroup
        className="class-filters"
        aria-label="Classes to show"
        selectionMode="multiple"
        selectedKeys={classes}
        onSelectionChange={(keys) => onClasses([...keys] as DataClass[])}
      >
        {DATA_CLASSES.map((id) => (
          <ToggleButton key={id} id={id} className={`tone-${id}`}>
            <span className="toned">{CLASS_LABELS[id]}</span> {figure(counts[id])}
          </ToggleButton>
        ))}
      </ToggleButtonGroup>
    </>
  )
}
