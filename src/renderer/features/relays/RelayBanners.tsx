import { X } from 'lucide-react'
import type { ReactElement } from 'react'
import { type ErrorData, withPlace } from '../../../shared/errors'
import { Banner } from '../../ui/Banner'
import { Button } from '../../ui/Button'
import { showInText } from './check/FaultsTab'
import type { FileActions } from './document/useFile'
import { isUnsaved, setRelayState, useRelayState } from './state'
import { useProxyState } from './traffic/proxy-state'

export function RelayBanners({ error, file }: { error?: ErrorData; file: FileActions }): ReactElement {
  const name = useRelayState((state) => state.file?.ref.name)
  const unsaved = useRelayState(isUnsaved)
  const behind = useProxyState((state) => state.behind)
  const notices = useRelayState((state) => state.notices)
  const place = error?.place
  return (
    <div className="relay-banners">
      {notices.length > 0 && (
        <Banner
          tone="accent"
          actions={
            <Button
              compact
              variant="quiet"
              icon={X}
              aria-label="Dismiss"
              onPress={() => setRelayState({ notices: [] })}
            />
          }
        >
          {notices.join(' ')}
        </Banner>
      )}
      {file.changedOnDisk && (
        <Banner
          tone="warning"
          actions={
            <Button compact onPress={file.reload}>
              {unsaved ? 'Reload, and discard my changes' : 'Reload'}
            </Button>
          }
        >
          {name} was changed on disk.
        </Banner>
      )}
      {error && error.code !== 'work/cancelled' && (
        <Banner
          tone="error"
          actions={
            place && (
              <Button compact onPress={() => showInText(place)}>
                Show
              </Button>
            )
          }
        >
          {withPlace(error)} The map shows the last text that could be read.
        </Banner>
      )}
      {behind && <Banner tone="warning">The local relay still runs an earlier text. {behind.message}</Banner>}
    </div>
  )
}
