import { existsSync } from 'node:fs'
import { basename, join, resolve, sep } from 'node:path'
import { parse, TomlError } from 'smol-toml'
import { SealbenchError } from '../../shared/errors'
import type { LocalFunction, LocalPlan } from '../../shared/functions'
import { MEGABYTE } from '../../shared/limits'
import { ellipsis } from '../../shared/wording'
import { readText } from '../input/read'

const MANIFEST = 'function.toml'
const DEFAULT_SECONDS = 30
const LONGEST_SECONDS = 900
const ENDINGS = ['.js', '.mjs', '.cjs']

export type Manifest = LocalFunction & Pick<LocalPlan, 'folder' | 'file' | 'exportName'>

/** Finds a folder's handler, without running any of its code. A folder needs no `function.toml`. */
export async function readManifest(given: string): Promise<Manifest> {
  const folder = resolve(given)
  if (!existsSync(folder + sep)) throw unusable(`There is no folder at ${given}.`)
  const settings = await readSettings(join(folder, MANIFEST))
  const {
    name = basename(folder),
    handler = 'index.handler',
    language = 'node',
    timeout = DEFAULT_SECONDS,
  } = settings
  if (typeof name !== 'string' || typeof handler !== 'string' || typeof language !== 'string')
    throw unusable(`name, handler and language in ${MANIFEST} must be text.`)
  if (!/^node/i.test(language))
    throw unusable(`Only Node Functions run here, and this one is in ${ellipsis(language, 20)}.`)
  if (typeof timeout !== 'number' || !(timeout > 0 && timeout <= LONGEST_SECONDS))
    throw unusable(`timeout in ${MANIFEST} must be a number of seconds, up to ${LONGEST_SECONDS}.`)

  const dot = handler.lastIndexOf('.')
  const [stem, exportName] = [handler.slice(0, dot), handler.slice(dot + 1)]
  const path = resolve(folder, stem)
  if (dot < 1 || !exportName || !path.startsWith(join(folder, sep)))
    throw unusable(
      `handler in ${MANIFEST} must name a file in the folder and its export, as in index.handler.`,
    )
  const file = ENDINGS.map((ending) => path + ending).find(existsSync)
  if (!file) throw unusable(`${basename(folder)} has no ${ellipsis(stem, 80)}.js, .mjs or .cjs.`)
  return { name, handler, timeoutSeconds: timeout, folder, file, exportName }
}

async function readSettings(path: string): Promise<Record<string, unknown>> {
  if (!existsSync(path)) return {}
  const { text } = await readText(path, MEGABYTE)
  try {
    const document = parse(text)
    return Object(document.function ?? document) as Record<string, unknown>
  } catch (error) {
    const place = error instanceof TomlError ? { line: error.line, column: error.column } : undefined
    throw new SealbenchError('input/syntax', `${MANIFEST} is not valid TOML.`, { place })
  }
}

function unusable(message: string): SealbenchError {
  return new SealbenchError('input/not-a-function', message, {
    hint: `A Function’s folder has an index.js that exports handler, or a ${MANIFEST} that names another.`,
  })
}
