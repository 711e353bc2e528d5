import './layout.css'
import { CircleAlert, CircleCheck, Info, TriangleAlert } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'

const ICONS = { accent: Info, good: CircleCheck, warning: TriangleAlert, error: CircleAlert }

interface Props {
  tone: keyof typeof ICONS
  actions?: ReactNode
  children: ReactNode
}

export function Banner({ tone, actions, children }: Props): ReactElement {
  const Icon = ICONS[tone]
  return (
    <div className={`banner tone-${tone}`} role={tone === 'error' ? 'alert' : 'status'}>
      <Icon aria-hidden />
      <span className="banner-text">{children}</span>
      {actions}
    </div>
  )
}
