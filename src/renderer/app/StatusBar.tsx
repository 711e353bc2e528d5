import { type ReactElement, useEffect } from 'react'
import type { KeychainState } from '../../shared/keychain'
import { keysOf, runCommand } from './commands'
import { onEvent } from './ipc'
import { ProfileStatus } from './ProfileStatus'
import { refresh, useCall } from './queries'

const WITHOUT_KEYCHAIN = 'credentials stay in memory, the sandbox key in a private file'

const KEYCHAIN_TEXTS: Record<KeychainState, string> = {
  unknown: '',
  available: 'Keys in the system keychain',
  locked: `Keychain locked: ${WITHOUT_KEYCHAIN}`,
  unavailable: `No keychain: ${WITHOUT_KEYCHAIN}`,
}

export function StatusBar({ outdatedRuntime }: { outdatedRuntime?: string }): ReactElement {
  const { data: keychain = 'unknown' } = useCall('app.keychain', undefined)
  useEffect(() => onEvent('keychain', () => refresh('app.keychain')), [])
  return (
    <footer className="status-bar">
      <ProfileStatus />
      <span className={keychain === 'available' ? 'truncate' : 'truncate tone-warning toned'}>
        {KEYCHAIN_TEXTS[keychain]}
      </span>
      <span className="spacer" />
      {outdatedRuntime && (
        <span className="tone-warning toned">Old Electron {outdatedRuntime}: not for real keys</span>
      )}
      <button onClick={() => runCommand('palette')}>{keysOf('palette')} commands</button>
    </footer>
  )
}
