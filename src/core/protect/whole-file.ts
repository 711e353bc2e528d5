import { createReadStream } from 'node:fs'
import { realpath } from 'node:fs/promises'
import { buffer } from 'node:stream/consumers'
import type { WholeFileResult } from '../../shared/contract/encrypt'
import { cancelled, SealbenchError } from '../../shared/errors'
import type { ProviderId } from '../../shared/keys'
import { MAX_TOKEN_TEXT_BYTES } from '../../shared/limits'
import { readBytes } from '../input/read'
import { decryptFile, encryptFile } from '../providers/files'
import type { SealOptions } from '../providers/provider'
import type { Runtime } from '../runtime'
import { writeAtomically } from '../store/files'
import { FILE_MAGIC, isEvervaultFile } from '../tokens/evervault/file'
import type { Work } from '../work'

interface Request extends SealOptions {
  direction: 'encrypt' | 'decrypt'
  provider?: ProviderId
  source: string
  target: string
}

/** False too for a file that cannot be read: whatever reads it next says why. */
export function isEncryptedFile(path: string): Promise<boolean> {
  return buffer(createReadStream(path, { end: FILE_MAGIC.length })).then(isEvervaultFile, () => false)
}

/** Encrypts or decrypts one file into another. The source is never changed. */
export async function convertFile(
  { direction, provider, source, target, ...options }: Request,
  runtime: Runtime,
  work: Work,
): Promise<WholeFileResult> {
  if ((await realpath(target).catch(() => target)) === (await realpath(source).catch(() => source)))
    throw new SealbenchError('usage/same-file', 'The result would replace the file that it is made from.', {
      hint: 'Save it under another name.',
    })
  work.report({ stage: direction === 'encrypt' ? 'Encrypting' : 'Decrypting' })
  const write = async (bytes: Buffer): Promise<number> => {
    if (work.signal.aborted) throw cancelled()
    await writeAtomically(target, bytes, { private: direction === 'decrypt' })
    return bytes.length
  }
  if (direction === 'decrypt') {
    const opened = await decryptFile(await readBytes(source, MAX_TOKEN_TEXT_BYTES), runtime, {}, work)
    return { bytes: await write(opened.bytes), provider: opened.provider, notices: [] }
  }
  const { bytes, sealer } = await encryptFile(
    await readBytes(source),
    runtime,
    provider,
    { ...options, mayFallBack: true },
    work,
  )
  return {
    bytes: await write(bytes),
    provider: sealer.provider,
    notices: sealer.notices,
    fallback: sealer.fallback,
  }
}
