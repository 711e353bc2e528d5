import { encodeText } from '../../../core/input/decode'
import { readText } from '../../../core/input/read'
import { writeAtomically } from '../../../core/store/files'
import { SealbenchError } from '../../../shared/errors'
import type { Input } from '../../input'

/** Standard input can be read once. */
export function oneStandardInput(...files: (string | undefined)[]): void {
  if (files.filter((file) => file === '-').length > 1)
    throw new SealbenchError('usage/arguments', 'Only one of the files can be standard input.')
}

/** A command reads several files, so a fault says which one it is in. */
export async function inFile<Result>(file: string, read: () => Promise<Result>): Promise<Result> {
  try {
    return await read()
  } catch (error) {
    if (
      !(error instanceof SealbenchError) ||
      !error.code.startsWith('input/') ||
      error.message.includes(file)
    )
      throw error
    throw new SealbenchError(
      error.code,
      `${error.message} (In ${file === '-' ? 'standard input' : file}.)`,
      error,
    )
  }
}

/** Saves a changed relay as it was encoded, unless someone else has changed the file meanwhile. */
export async function saveRelay(file: string, read: Input, text: string): Promise<void> {
  if ((await readText(file)).text !== read.text)
    throw new SealbenchError(
      'store/changed',
      `${file} has changed since it was read, so it was left as it is.`,
    )
  await writeAtomically(file, (await encodeText(text, read.encoding)).bytes)
}
