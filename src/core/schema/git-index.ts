import { readFile, stat } from 'node:fs/promises'
import { join, relative, resolve, sep } from 'node:path'
import { SealbenchError } from '../../shared/errors'
import { MEGABYTE } from '../../shared/limits'
import { readBytes } from '../input/read'
import { repositoryOf } from './beside'

const MAX_INDEX_BYTES = 256 * MEGABYTE
const MAX_PATH_BYTES = 4096
const HEADER_BYTES = 12
const STAT_BYTES = 40
const EXTENDED_FLAG = 0x4000
const NAME_LENGTH = 0xfff
/** SHA-1 or SHA-256. The index does not say which, but its entries line up under only one. */
const HASH_BYTES = [20, 32]

interface Index {
  paths: string[]
  /** The file that holds the rest of a split index. */
  shared?: string
}

/**
 * The wanted files under a folder that git tracks, whatever `.gitignore` says. The index is read here because
 * git itself would run programs that the repository's configuration names, such as `core.fsmonitor`.
 */
export async function trackedFiles(folder: string, wanted: (path: string) => boolean): Promise<string[]> {
  const repository = repositoryOf(folder)
  if (!repository) return []
  const gitFolder = await gitFolderOf(repository)
  const { paths, shared } = await readIndex(join(gitFolder, 'index'), wanted)
  const rest = shared ? (await readIndex(join(gitFolder, shared), wanted)).paths : []
  const way = relative(repository, folder).replaceAll(sep, '/')
  const prefix = way && `${way}/`
  return [...new Set([...paths, ...rest])]
    .filter((path) => path.startsWith(prefix))
    .map((path) => join(folder, path.slice(prefix.length)))
}

/** In a worktree or a submodule, `.git` is a file that names the folder. */
async function gitFolderOf(repository: string): Promise<string> {
  const path = join(repository, '.git')
  const found = await stat(path)
  if (!found.isFile() || found.size > MAX_PATH_BYTES) return path
  return resolve(repository, /^gitdir: (.+)/.exec(await readFile(path, 'utf8'))?.[1] ?? '.git')
}

async function readIndex(file: string, wanted: (path: string) => boolean): Promise<Index> {
  // A repository has no index until something is added to it.
  if (!(await stat(file).catch(() => undefined))?.isFile()) return { paths: [] }
  const bytes = await readBytes(file, MAX_INDEX_BYTES)
  for (const hashBytes of HASH_BYTES) {
    const index = parseIndex(bytes, hashBytes, wanted)
    if (index) return index
  }
  throw new SealbenchError('input/unreadable', 'It is damaged, or of a version that Sealbench does not know.')
}

function parseIndex(bytes: Buffer, hashBytes: number, wanted: (path: string) => boolean): Index | undefined {
  const end = bytes.length - hashBytes
  if (end < HEADER_BYTES || bytes.toString('latin1', 0, 4) !== 'DIRC') return undefined
  const version = bytes.readUInt32BE(4)
  if (version < 2 || version > 4) return undefined
  const index: Index = { paths: [] }
  const name = Buffer.alloc(MAX_PATH_BYTES)
  let [at, length] = [HEADER_BYTES, 0]
  for (let left = bytes.readUInt32BE(8); left > 0; left--) {
    const start = at
    at += STAT_BYTES + hashBytes
    if (at + 2 > end) return undefined
    const flags = bytes.readUInt16BE(at)
    at += flags & EXTENDED_FLAG ? 4 : 2
    // Version 4 says how much of the last name to drop, and then what to add.
    const [dropped, from] = version === 4 ? numberAt(bytes, at) : [length, at]
    const [kept, to] = [length - dropped, bytes.indexOf(0, from)]
    length = kept + to - from
    if (kept < 0 || to < 0 || length > MAX_PATH_BYTES) return undefined
    if (Math.min(length, NAME_LENGTH) !== (flags & NAME_LENGTH)) return undefined
    bytes.copy(name, kept, from, to)
    const path = name.toString('utf8', 0, length)
    if (wanted(path)) index.paths.push(path)
    at = version === 4 ? to + 1 : start + Math.ceil((to + 1 - start) / 8) * 8
  }
  for (; at + 8 <= end; at += 8 + bytes.readUInt32BE(at + 4)) {
    if (bytes.toString('latin1', at, at + 4) === 'link')
      index.shared = `sharedindex.${bytes.toString('hex', at + 8, at + 8 + hashBytes)}`
  }
  return at === end ? index : undefined
}

/** git's own variable-length number, of which two bytes cover any path. */
function numberAt(bytes: Buffer, at: number): [value: number, end: number] {
  const [first = 0, second = 0] = bytes.subarray(at, at + 2)
  return first < 0x80 ? [first, at + 1] : [(((first & 0x7f) + 1) << 7) + second, at + 2]
}
