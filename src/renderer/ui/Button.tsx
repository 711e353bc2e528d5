import './controls.css'
import type { LucideIcon } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import { Button as AriaButton, type ButtonProps } from 'react-aria-components'

interface Props extends Omit<ButtonProps, 'children' | 'className'> {
  icon?: LucideIcon
  /** One `primary` button per screen. */
  variant?: 'primary' | 'plain' | 'quiet' | 'danger'
  compact?: boolean
  /** Without children, give an `aria-label`; it is also the tooltip. */
  children?: ReactNode
}

export function Button({ icon: Icon, variant = 'plain', compact, children, ...rest }: Props): ReactElement {
  const classes = ['button', variant, compact && 'compact', !children && 'icon-only']
    .filter(Boolean)
    .join(' ')
  return (
    <AriaButton
      className={classes}
      render={(props) => <button {...props} title={rest['aria-label']} />}
      {...rest}
    >
      {Icon && <Icon aria-hidden />}
      {children}
    </AriaButton>
  )
}
