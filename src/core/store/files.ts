import { mkdir } from 'node:fs/promises'
import { dirname } from 'node:path'
import writeFileAtomic from 'write-file-atomic'
import { SealbenchError } from '../../shared/errors'
import { fileFault } from '../input/read'

/** Replaces a file whole or not at all. A private file, and any folder made for it, is its owner's alone. */
export async function writeAtomically(
  path: string,
  content: string | Uint8Array,
  options: { private?: boolean } = {},
): Promise<void> {
  try {
    if (options.private) await mkdir(dirname(path), { recursive: true, mode: 0o700 })
    await writeFileAtomic(path, Buffer.from(content), options.private ? { mode: 0o600 } : {})
  } catch (error) {
    throw new SealbenchError('store/unwritable', `Cannot write ${path}: ${fileFault(error)}.`)
  }
}
