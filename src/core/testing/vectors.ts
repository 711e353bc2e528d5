import { existsSync, readFileSync } from 'node:fs'
import { resolve } from 'node:path'

/** Other people's files are read in place, from a folder beside the checkout. */
const SHARED = resolve('../shared')

export const sharedIsAbsent = !existsSync(SHARED)

/** The only reason for a skip that CI accepts. Put it in the title of a test that needs those files. */
export const NEEDS_SHARED = '[needs ../shared]'

export const sharedVector = (path) => resolve(SHARED, 'vectors', path)
export const fixture = (path) => resolve('fixtures', path)
export const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'))
