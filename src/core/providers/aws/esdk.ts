import {
  buildClient,
  CommitmentPolicy,
  KmsKeyringNode,
  type KmsKeyringNodeInput,
} from '@aws-crypto/client-node'
import { SealbenchError } from '../../../shared/errors'
import type { Context, Decrypted, Kms } from './kms'

const MAX_WRAPPED_KEYS = 20

// Messages from before key commitment still open; new ones always commit.
const sdk = buildClient({
  commitmentPolicy: CommitmentPolicy.REQUIRE_ENCRYPT_ALLOW_DECRYPT,
  maxEncryptedDataKeys: MAX_WRAPPED_KEYS,
})

interface KmsInput {
  KeyId: string
  CiphertextBlob: Uint8Array
  EncryptionContext?: Context
}

/** The keyring calls only what it is given here, so its requests take the same path as all the others. */
function keyring(input: KmsKeyringNodeInput, client: object): KmsKeyringNode {
  return new KmsKeyringNode({
    ...input,
    clientProvider: (() => client) as unknown as KmsKeyringNodeInput['clientProvider'],
  })
}

export async function sealMessage(
  kms: Kms,
  key: string,
  plaintext: Buffer,
  context?: Context,
): Promise<Buffer> {
  const generateDataKey = async ({ EncryptionContext }: KmsInput): Promise<object> => {
    const dataKey = await kms.generateDataKey(key, EncryptionContext)
    return { KeyId: dataKey.arn, Plaintext: dataKey.plaintext, CiphertextBlob: dataKey.wrapped }
  }
  return (
    await sdk.encrypt(keyring({ generatorKeyId: key }, { generateDataKey }), plaintext, {
      encryptionContext: context,
    })
  ).result
}

export type Unwrap = (wrapped: Uint8Array, arn: string, context?: Context) => Promise<Decrypted>

/** Checks the header, every frame and the signature before it gives any plaintext. */
export async function openMessage(message: Buffer, unwrap: Unwrap): Promise<Decrypted> {
  let arn: string | undefined
  // The keyring folds failures into one message of its own.
  let refusal: unknown
  const decrypt = async ({ CiphertextBlob, KeyId, EncryptionContext }: KmsInput): Promise<object> => {
    try {
      const dataKey = await unwrap(CiphertextBlob, KeyId, EncryptionContext)
      arn = dataKey.arn
      return { KeyId: arn, Plaintext: dataKey.plaintext }
    } catch (error) {
      throw (refusal = error)
    }
  }
  try {
    const { plaintext } = await sdk.decrypt(keyring({ discovery: true }, { decrypt }), message)
    return { plaintext, arn: arn ?? '' }
  } catch {
    if (refusal && !arn) throw refusal
    throw new SealbenchError(
      'token/damaged',
      'This Encryption SDK message does not pass its own checks: it has been altered.',
    )
  }
}
