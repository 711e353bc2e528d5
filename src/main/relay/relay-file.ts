import { createHash } from 'node:crypto'
import { existsSync } from 'node:fs'
import { basename } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { decodeText, encodeText } from '../../core/input/decode'
import { readBytes } from '../../core/input/read'
import { acceptancesPath, loadAcceptances, saveAcceptances } from '../../core/relay/acceptances'
import { writeAtomically } from '../../core/store/files'
import type { RelayContent } from '../../shared/contract/relay'
import { SealbenchError } from '../../shared/errors'
import type { DecodedText, Encoding } from '../../shared/payload'

/** Changes whenever the relay or its accepted leaks do. A file that is gone has nothing to lose, so it is `undefined`. */
export async function stampOf(path: string, bytes?: Buffer): Promise<string | undefined> {
  if (!bytes && !existsSync(path)) return undefined
  const beside = acceptancesPath(path)
  const parts = [bytes ?? (await readBytes(path)), existsSync(beside) ? await readBytes(beside) : '']
  return parts.map((part) => createHash('sha256').update(part).digest('hex')).join('')
}

/** The stamp is of the very bytes that were read, so that a change right after reading is noticed too. */
export async function readStamped(path: string): Promise<DecodedText & { stamp: string }> {
  const bytes = await readBytes(path)
  return { ...(await decodeText(bytes)), stamp: (await stampOf(path, bytes)) ?? '' }
}

export async function hasChanged(path: string, stamp: string): Promise<boolean> {
  return ((await stampOf(path)) ?? stamp) !== stamp
}

/** With a `stamp`, writes nothing unless the files still match it. */
export async function writeRelayFile(
  path: string,
  { text, acceptances }: RelayContent,
  { encoding, stamp }: { encoding: Encoding; stamp?: string },
): Promise<{ encoding: Encoding; stamp: string }> {
  if (stamp !== undefined && (await hasChanged(path, stamp)))
    throw new SealbenchError('store/changed-on-disk', `${basename(path)} was changed on disk.`)
  const acceptancesDiffer = !isDeepStrictEqual(await loadAcceptances(path), acceptances)
  const encoded = await encodeText(text, encoding)
  await writeAtomically(path, encoded.bytes)
  if (acceptancesDiffer) await saveAcceptances(path, acceptances)
  return { encoding: encoded.encoding, stamp: (await stampOf(path, encoded.bytes)) ?? '' }
}
