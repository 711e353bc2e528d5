import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { SealbenchError } from '../../shared/errors'
import {
  type EvervaultMode,
  PROVIDER_IDS,
  type ProviderId,
  type SecretId,
  SECRETS,
  type SettingId,
  SETTINGS,
} from '../../shared/keys'
import type { Environment, Runtime } from '../runtime'
import type { Profile, Profiles } from './profile-file'

export const PROFILES_FILE = 'profiles.json'

export async function loadProfiles({ home, notify }: Runtime): Promise<Profiles> {
  const path = join(home, PROFILES_FILE)
  // Most runs have no profile, and are spared loading the schema library.
  const { content, notice } = existsSync(path)
    ? await (await import('./profile-file')).profileFile(path).load()
    : {}
  if (notice) notify?.(notice)
  return content ?? { version: 1, profiles: [] }
}

export function sameName(a: string, b: string): boolean {
  return a.trim().normalize().toLowerCase() === b.trim().normalize().toLowerCase()
}

/** The profile that the runtime names, or else the active one, if any is. */
export async function profileInUse(runtime: Runtime): Promise<Profile | undefined> {
  const { active, profiles } = await loadProfiles(runtime)
  const wanted = runtime.profile
  if (wanted === undefined) return profiles.find(({ id }) => id === active)
  const named = profiles.find(({ name }) => sameName(name, wanted))
  if (named) return named
  throw new SealbenchError('key/no-profile', `There is no profile named ${wanted}.`, {
    hint:
      profiles.length > 0
        ? `The profiles are: ${profiles.map(({ name }) => name).join(', ')}.`
        : 'Add one on the Keys screen.',
  })
}

export interface Variable {
  name: string
  value: string
}

/** The first of the names that is set and not blank. Python's settings libraries take lower case too. */
export function variable(env: Environment, names: readonly string[]): Variable | undefined {
  for (const name of names) {
    const value = env[name] || env[name.toLowerCase()]
    if (value?.trim()) return { name, value }
  }
  return undefined
}

export function variableFor(env: Environment, id: SettingId | SecretId): Variable | undefined {
  return variable(env, { ...SETTINGS, ...SECRETS }[id].variables)
}

/** From the environment, or else the profile. Never asks the keychain. */
export async function setting(runtime: Runtime, id: SettingId): Promise<string | undefined> {
  return variableFor(runtime.env, id)?.value.trim() ?? (await profileInUse(runtime))?.settings[id]
}

export function parseProvider(text: string): ProviderId | undefined {
  return PROVIDER_IDS.find((id) => id === text.toLowerCase())
}

export async function defaultProvider(runtime: Runtime): Promise<ProviderId> {
  const provider = parseProvider((await setting(runtime, 'provider')) ?? 'sandbox')
  if (provider) return provider
  throw new SealbenchError('usage/provider', `ENCRYPTION_METHOD must be one of ${PROVIDER_IDS.join(', ')}.`)
}

export function parseMode(text: string): EvervaultMode | undefined {
  const mode = text.toLowerCase()
  if (mode === 'mock' || mode === 'sandbox') return 'sandbox'
  return mode === 'live' || mode === 'auto-fallback' ? mode : undefined
}

export async function evervaultMode(runtime: Runtime): Promise<EvervaultMode> {
  const mode = parseMode((await setting(runtime, 'evervaultMode')) ?? 'live')
  if (mode) return mode
  throw new SealbenchError('usage/mode', 'EV_DEMO_MODE must be live, mock or auto-fallback.')
}
