import './controls.css'
import type { ReactElement, ReactNode } from 'react'
import { CLASS_LABELS, type DataClass } from '../../shared/classes'

export type Tone = DataClass | 'accent' | 'neutral' | 'good' | 'warning' | 'error'

export function Badge({ tone, children }: { tone: Tone; children: ReactNode }): ReactElement {
  return <span className={`badge tone-${tone}`}>{children}</span>
}

export function ClassBadge({ of }: { of: DataClass }): ReactElement {
  return <Badge tone={of}>{CLASS_LABELS[of]}</Badge>
}
