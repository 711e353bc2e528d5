import './controls.css'
import { Check, Minus } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import { Checkbox as AriaCheckbox, type CheckboxProps } from 'react-aria-components'

export type Ticked = boolean | 'mixed'

/** The box alone, for rows that are themselves the control. */
export function Tick({ ticked }: { ticked: Ticked }): ReactElement {
  return (
    <span className={ticked ? 'tick on' : 'tick'} aria-hidden>
      {ticked === 'mixed' ? <Minus /> : ticked && <Check />}
    </span>
  )
}

export function Checkbox({
  children,
  ...rest
}: Omit<CheckboxProps, 'children'> & { children: ReactNode }): ReactElement {
  return (
    <AriaCheckbox className="checkbox" {...rest}>
      {({ isSelected }) => (
        <>
          <Tick ticked={isSelected} />
          {children}
        </>
      )}
    </AriaCheckbox>
  )
}
