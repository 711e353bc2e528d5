import { constants, createPrivateKey, type KeyObject, privateDecrypt } from 'node:crypto'
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { SealbenchError } from '../../../shared/errors'

export const DJANGO_MODES = ['local', 'restricted'] as const

export interface DjangoModeKeys {
  mode: (typeof DJANGO_MODES)[number]
  rsa: KeyObject
  aes: Buffer
  salt: Buffer
}

/** The modes whose private key is in the folder. The restricted one is often kept elsewhere. */
export type DjangoKeys = DjangoModeKeys[]

export async function loadDjangoKeys(folder: string, prefix = 'user'): Promise<DjangoKeys> {
  const read = (name: string): Promise<Buffer | undefined> =>
    readFile(join(folder, `${prefix}-${name}`)).catch(() => undefined)
  const keys: DjangoKeys = []
  for (const mode of DJANGO_MODES) {
    const pem = await read(`rsa-${mode}-private.pem`)
    if (!pem) continue
    const rsa = readPrivateKey(pem, `${prefix}-rsa-${mode}-private.pem`)
    const unwrap = async (name: string): Promise<Buffer> => {
      const wrapped = await read(name)
      const key = wrapped && openRsa(rsa, wrapped)
      if (key) return key
      throw badFolder(
        `${prefix}-${name} ${wrapped ? 'does not belong to the RSA key beside it' : 'cannot be read'}.`,
      )
    }
    keys.push({ mode, rsa, aes: await unwrap(`aes-${mode}.key`), salt: await unwrap(`salt-${mode}.key`) })
  }
  if (keys.length === 0) throw badFolder(`${join(folder, `${prefix}-rsa-local-private.pem`)} cannot be read.`)
  return keys
}

/** RSA-OAEP with SHA-1. Undefined under another key. */
export function openRsa(key: KeyObject, secret: Buffer): Buffer | undefined {
  try {
    return privateDecrypt({ key, padding: constants.RSA_PKCS1_OAEP_PADDING, oaepHash: 'sha1' }, secret)
  } catch {
    return undefined
  }
}

function readPrivateKey(pem: Buffer, name: string): KeyObject {
  try {
    return createPrivateKey(pem)
  } catch {
    throw badFolder(`${name} is not a private key.`)
  }
}

function badFolder(fault: string): SealbenchError {
  return new SealbenchError('key/django-folder', `The django-crypto-fields keys did not load: ${fault}`, {
    hint: 'Check the key folder and its prefix (DJANGO_CRYPTO_FIELDS_KEY_PATH, DJANGO_CRYPTO_FIELDS_KEY_PREFIX).',
  })
}
