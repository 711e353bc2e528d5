import { FolderOpen } from 'lucide-react'
import type { ReactElement } from 'react'
import { runCommand } from '../app/commands'
import { Button } from './Button'
import { type MenuAction, MenuButton } from './MenuButton'

export function SourceActions({ samples }: { samples: readonly MenuAction[] }): ReactElement {
  return (
    <>
      <MenuButton compact variant="quiet" actions={samples}>
        Samples
      </MenuButton>
      <Button
        compact
        variant="quiet"
        icon={FolderOpen}
        aria-label="Open a file"
        onPress={() => runCommand('file.open')}
      />
    </>
  )
}
