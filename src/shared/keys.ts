export const PROVIDER_IDS = ['sandbox', 'evervault', 'fernet', 'aws'] as const
export type ProviderId = (typeof PROVIDER_IDS)[number]

export const PROVIDER_LABELS: Record<ProviderId, string> = {
  sandbox: 'Sandbox',
  evervault: 'Evervault',
  fernet: 'Fernet',
  aws: 'AWS KMS',
}

export const EVERVAULT_MODES = ['live', 'sandbox', 'auto-fallback'] as const
export type EvervaultMode = (typeof EVERVAULT_MODES)[number]

/** Under the app's public key on this machine, or by sending the values to `POST /encrypt`. */
export const EVERVAULT_WAYS = ['local', 'api'] as const
export type EvervaultWay = (typeof EVERVAULT_WAYS)[number]

/** pydantic-encryption's own envelope (0.11 on), or an Encryption SDK message (up to 0.10). */
export const AWS_FORMS = ['envelope', 'sdk'] as const
export type AwsForm = (typeof AWS_FORMS)[number]

/** What can stand in a value's place, other than ciphertext. None of them can be undone. */
export const ONE_WAY_ACTIONS = ['hash', 'blind-index', 'mask'] as const
export type OneWayAction = (typeof ONE_WAY_ACTIONS)[number]

export const EVERVAULT_URL = 'https://api.evervault.com'

/** What a profile keeps in its settings file, each with the variables that outrank it. The first one set counts. */
export const SETTINGS = {
  provider: { label: 'Default provider', variables: ['ENCRYPTION_METHOD'] },
  evervaultAppId: { label: 'App ID', variables: ['EV_APP_ID', 'EV_APP_UUID', 'EVERVAULT_APP_ID'] },
  evervaultUrl: { label: 'API URL', variables: ['EV_API_URL'] },
  evervaultMode: { label: 'Mode', variables: ['EV_DEMO_MODE'] },
  awsKeyArn: { label: 'Key ARN', variables: ['AWS_KMS_KEY_ARN'] },
  awsEncryptKeyArn: { label: 'Encrypt key ARN', variables: ['AWS_KMS_ENCRYPT_KEY_ARN'] },
  awsDecryptKeyArn: { label: 'Decrypt key ARN', variables: ['AWS_KMS_DECRYPT_KEY_ARN'] },
  awsRegion: { label: 'Region', variables: ['AWS_KMS_REGION', 'AWS_REGION', 'AWS_DEFAULT_REGION'] },
  awsProfile: { label: 'AWS profile', variables: ['AWS_PROFILE'] },
  awsAccessKeyId: { label: 'Access key ID', variables: ['AWS_KMS_ACCESS_KEY_ID', 'AWS_ACCESS_KEY_ID'] },
  awsEndpoint: { label: 'Endpoint URL', variables: ['AWS_ENDPOINT_URL_KMS', 'AWS_ENDPOINT_URL'] },
  djangoKeyPath: { label: 'Key folder', variables: ['DJANGO_CRYPTO_FIELDS_KEY_PATH'] },
  djangoKeyPrefix: { label: 'Key prefix', variables: ['DJANGO_CRYPTO_FIELDS_KEY_PREFIX'] },
} as const
export type SettingId = keyof typeof SETTINGS
export const SETTING_IDS = Object.keys(SETTINGS) as SettingId[]
export type Settings = Partial<Record<SettingId, string>>

/** Secrets that prove who you are to a service. A new one replaces the old, and each is tied to one URL. */
export const CREDENTIAL_IDS = ['evervaultApiKey', 'awsSecretAccessKey', 'awsSessionToken'] as const
export type CredentialId = (typeof CREDENTIAL_IDS)[number]

/** Secrets that data depends on. A new one joins the old ones. */
export const DATA_KEY_IDS = ['fernetKey', 'blindIndexKey', 'cbcKey'] as const
export type DataKeyId = (typeof DATA_KEY_IDS)[number]

export const SECRET_IDS = [...CREDENTIAL_IDS, ...DATA_KEY_IDS] as const
export type SecretId = (typeof SECRET_IDS)[number]

export const SECRETS = {
  evervaultApiKey: { label: 'API key', variables: ['EV_API_KEY', 'EVERVAULT_API_KEY'] },
  awsSecretAccessKey: {
    label: 'Secret access key',
    variables: ['AWS_KMS_SECRET_ACCESS_KEY', 'AWS_SECRET_ACCESS_KEY'],
  },
  awsSessionToken: { label: 'Session token', variables: ['AWS_SESSION_TOKEN'] },
  fernetKey: { label: 'Fernet key', variables: ['ENCRYPTION_KEY'] },
  blindIndexKey: { label: 'Blind index key', variables: ['BLIND_INDEX_SECRET_KEY'] },
  cbcKey: { label: 'CBC key', variables: ['SEALBENCH_CBC_KEY'] },
} as const satisfies Record<SecretId, unknown>

/** The setting that says where each credential goes. */
export const URL_OF = {
  evervaultApiKey: 'evervaultUrl',
  awsSecretAccessKey: 'awsEndpoint',
  awsSessionToken: 'awsEndpoint',
} as const satisfies Record<CredentialId, SettingId>

export function isCredential(id: string): id is CredentialId {
  return Object.hasOwn(URL_OF, id)
}

/** What is wrong with a key or setting, in words that never quote it. A warning does not stop it being saved. */
export interface KeyFault {
  severity: 'error' | 'warning'
  message: string
}

/** The name of a setting, a secret or the profile's own name, as the forms show it. */
export function labelOf(id: string): string {
  const labels: Record<string, { label: string } | undefined> = { ...SETTINGS, ...SECRETS }
  return labels[id]?.label ?? 'Name'
}
