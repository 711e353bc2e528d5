import { SealbenchError } from '../../shared/errors'
import { isCredential, type SecretId, SECRETS } from '../../shared/keys'
import type { Runtime } from '../runtime'
import type { Profile, SecretRecord } from './profile-file'

export const PROFILE_ACCOUNTS = 'profile/'

/**
 * What one keychain entry holds. A credential's URL is in the entry with it, so that neither the
 * environment nor an edit to the settings file can send it somewhere else.
 */
export interface Entry {
  secret: string
  /** Absent for the service's own address. */
  url?: string
}

export interface SavedSecret extends Entry {
  name: string
}

export function accountOf(profile: Profile, record?: SecretRecord): string {
  return `${PROFILE_ACCOUNTS}${profile.id}/${record?.id ?? ''}`
}

export function encodeEntry({ secret, url }: Entry): string {
  return JSON.stringify({ version: 1, secret, url })
}

export function decodeEntry(text: string): Entry | undefined {
  try {
    const { version, secret, url } = JSON.parse(text) as Record<string, unknown>
    if (version !== 1 || typeof secret !== 'string') return undefined
    return { secret, url: typeof url === 'string' ? url : undefined }
  } catch {
    return undefined
  }
}

export function secretLabel(kind: SecretId, { number }: SecretRecord): string {
  return isCredential(kind) ? SECRETS[kind].label : `${SECRETS[kind].label} ${number}`
}

/** Undefined where the keychain no longer has it, as after a restart on a machine that has none. */
export async function readEntry(
  { keychain }: Runtime,
  profile: Profile,
  record: SecretRecord,
): Promise<Entry | undefined> {
  const text = await keychain.get(accountOf(profile, record)).catch((error: unknown) => {
    if (error instanceof SealbenchError && error.code === 'key/keychain-unavailable') return undefined
    throw error
  })
  return text === undefined ? undefined : decodeEntry(text)
}

/**
 * A profile's secrets of one kind, newest first. The keychain is asked only if the profile lists some.
 * The newest must be there: encrypting under an older key by accident would go unnoticed.
 */
export async function savedSecrets(
  runtime: Runtime,
  profile: Profile | undefined,
  kind: SecretId,
): Promise<SavedSecret[]> {
  const found: SavedSecret[] = []
  if (!profile) return found
  for (const record of profile.secrets.filter((candidate) => candidate.kind === kind)) {
    const name = `${secretLabel(kind, record)} of the profile ${profile.name}`
    const entry = await readEntry(runtime, profile, record)
    if (entry) found.push({ ...entry, name })
    else if (found.length === 0) {
      throw new SealbenchError('key/not-held', `${name} is not in this machine’s keychain.`, {
        hint: `Enter it again on the Keys screen, or set ${SECRETS[kind].variables[0]}. Without a keychain, a secret lasts only until the app closes.`,
      })
    }
  }
  return found
}
