import { stat } from 'node:fs/promises'
import { dirname, relative, resolve } from 'node:path'
import { SealbenchError } from '../../../shared/errors'
import { MAX_TOKEN_TEXT_BYTES } from '../../../shared/limits'
import { byCodePoint } from '../../fingerprint/python-value'
import { readText } from '../../input/read'
import { writeAtomically } from '../../store/files'
import { withSlashes } from '../model'
import { type Baseline, NO_FILE } from './format'

export async function readBaseline(path: string): Promise<Baseline> {
  const { parseBaseline } = await import('./parse')
  const baseline = await parseBaseline((await readText(path, MAX_TOKEN_TEXT_BYTES)).text, path)
  for (const model of baseline.models)
    if (model.file !== NO_FILE) model.file = resolve(dirname(path), model.file)
  return baseline
}

/** What a save would replace. A file that is no baseline is refused, so that it is never overwritten. */
export async function readBaselineToReplace(path: string): Promise<Baseline | undefined> {
  const found = await stat(path).catch(() => undefined)
  if (found && !found.isFile())
    throw new SealbenchError('store/unwritable', `Cannot write ${path}: it is not a file.`)
  return found?.size ? readBaseline(path) : undefined
}

/** The same audit gives the same bytes, wherever the checkout is and however its files were listed. */
export async function writeBaseline(path: string, baseline: Baseline): Promise<void> {
  const models = baseline.models
    .map((model) => ({
      ...model,
      file: model.file === NO_FILE ? NO_FILE : withSlashes(relative(dirname(path), model.file)),
      fields: [...model.fields].sort((a, b) => byCodePoint(a.path, b.path)),
    }))
    .sort((a, b) => byCodePoint(a.file, b.file) || byCodePoint(a.name, b.name))
  await writeAtomically(path, `${JSON.stringify({ ...baseline, models }, null, 2)}\n`)
}
