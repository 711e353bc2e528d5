import { randomUUID } from 'node:crypto'
import { readFile, rename } from 'node:fs/promises'
import { basename } from 'node:path'
import type { ZodType } from 'zod'
import { SealbenchError } from '../../shared/errors'
import { fileFault } from '../input/read'
import { writeAtomically } from './files'

export interface Loaded<Content> {
  /** Absent where there is no file yet, or it had to be set aside. */
  content?: Content
  /** Says that the file was set aside, why, and where it is now. */
  notice?: string
}

/** One of the app's own JSON files. Give it a loose schema, so that unknown keys survive a load and save. */
export class VersionedFile<Content extends { version: number }> {
  private readonly path: string
  private readonly version: number
  private readonly schema: ZodType<Content>

  constructor(path: string, version: Content['version'], schema: ZodType<Content>) {
    this.path = path
    this.version = version
    this.schema = schema
  }

  /** A file that is damaged or from a newer release is renamed, so that no later save overwrites it. */
  async load(): Promise<Loaded<Content>> {
    try {
      const json = parseOrUndefined(await readFile(this.path, 'utf8'))
      const parsed = this.schema.safeParse(json)
      if (parsed.success) return { content: parsed.data }
      const newer = Number((json as { version?: unknown } | undefined)?.version) > this.version
      const aside = `${this.path}.${newer ? 'newer' : 'damaged'}-${randomUUID().slice(0, 8)}`
      await rename(this.path, aside)
      const why = newer ? 'is from a newer version of Sealbench' : 'is damaged'
      return { notice: `${basename(this.path)} ${why}. It was set aside, unchanged, as ${aside}.` }
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return {}
      throw new SealbenchError('store/unreadable', `Cannot read ${this.path}: ${fileFault(error)}.`)
    }
  }

  async save(content: Content): Promise<void> {
    await writeAtomically(this.path, `${JSON.stringify(content, null, 2)}\n`, { private: true })
  }
}

function parseOrUndefined(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\ufeff/, ''))
  } catch {
    return undefined
  }
}
