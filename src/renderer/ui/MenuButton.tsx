import type { ComponentProps, ReactElement } from 'react'
import { Menu, MenuItem, MenuTrigger, Popover } from 'react-aria-components'
import { Button } from './Button'

export interface MenuAction {
  label: string
  run: () => void
  disabled?: boolean
}

export function MenuButton({
  actions,
  ...button
}: ComponentProps<typeof Button> & { actions: readonly MenuAction[] }): ReactElement {
  return (
    <MenuTrigger>
      <Button {...button} />
      <Popover className="popover" offset={4}>
        <Menu className="options">
          {actions.map(({ label, run, disabled }) => (
            <MenuItem key={label} className="option" onAction={run} isDisabled={disabled}>
              {label}
            </MenuItem>
          ))}
        </Menu>
      </Popover>
    </MenuTrigger>
  )
}
