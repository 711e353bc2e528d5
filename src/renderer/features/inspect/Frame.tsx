import { X } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import { Button } from '../../ui/Button'
import { Screen } from '../../ui/Screen'
import { Segmented } from '../../ui/Segmented'
import { change, useInspectState } from './state'

const MODES = [
  { id: 'inspect', label: 'Inspect' },
  { id: 'rotate', label: 'Rotate' },
] as const

/** The header that inspecting and rotating share. */
export function Frame({
  actions,
  banners,
  children,
}: Record<'actions' | 'banners' | 'children', ReactNode>): ReactElement {
  const { mode, fileName, cryptTable } = useInspectState()
  return (
    <Screen
      title="Inspect"
      subject={
        <>
          <Segmented label="Task" choices={MODES} value={mode} onChange={(next) => change({ mode: next })} />
          <span className="dim truncate">{fileName ?? 'Pasted text'}</span>
          {cryptTable && (
            <>
              <span className="dim truncate">· secret table {cryptTable.name}</span>
              <Button
                compact
                variant="quiet"
                icon={X}
                aria-label="Forget the secret table"
                onPress={() => change({ cryptTable: undefined })}
              />
            </>
          )}
        </>
      }
      actions={actions}
      banners={banners}
    >
      {children}
    </Screen>
  )
}
