import type { ReactElement } from 'react'
import type { KeysStatus } from '../../shared/contract/keys'
import { keysChanged } from '../features/keys/changed'
import { useCommands } from './commands'
import { openScreen } from './navigation'
import { useAction, useCall } from './queries'

function describe({ profile, evervault, appId, mode, ready, variables, fault }: KeysStatus): {
  tone: string
  text: string
} {
  const fromEnvironment = Object.keys(variables).length > 0
  if (fault)
    return {
      tone: 'error',
      text: `${profile ? `Profile: ${profile}` : 'No profile'} · a setting is not valid`,
    }
  if (!profile && !fromEnvironment) return { tone: 'good', text: 'Sandbox: nothing leaves this machine' }
  const parts = [
    profile ? `Profile: ${profile}` : 'No profile',
    evervault ? `Evervault ${appId}, ${mode}` : ready.includes('evervault') && 'Evervault in sandbox mode',
    fromEnvironment && 'settings from the environment',
  ]
  return {
    tone: evervault && mode === 'auto-fallback' ? 'warning' : 'accent',
    text: parts.filter(Boolean).join(' · '),
  }
}

export function ProfileStatus(): ReactElement | null {
  const { data: status } = useCall('keys.status', undefined)
  const activate = useAction('keys.activate', { onSuccess: keysChanged })
  useCommands([
    ...(status?.profiles ?? []).map(({ id, name }) => ({
      id: `profile.${id}`,
      label: `Use the profile ${name}`,
      run: () => activate.mutate(id),
      disabled: name === status?.profile,
    })),
    {
      id: 'profile.none',
      label: 'Use no profile',
      run: () => activate.mutate(null),
      disabled: !status?.profile,
    },
  ])
  if (!status) return null
  const { tone, text } = describe(status)
  return (
    <button className={`tone-${tone} toned truncate`} onClick={() => openScreen('keys')}>
      ● {text}
    </button>
  )
}
