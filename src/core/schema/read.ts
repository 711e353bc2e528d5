import { readText } from '../input/read'
import { UNWATCHED, type Work } from '../work'
import { readPayload } from './formats/payload'
import type { Schema, SchemaFormatId } from './model'
import { type FileReader, Reading, Source } from './source'

export interface SchemaText {
  text: string
  /** A hint for detection, and what references to other files are relative to. */
  fileName?: string
  /** Overrides detection. */
  format?: SchemaFormatId
  /** Without it, a reference to another file is a warning. */
  readFile?: FileReader
}

export async function readSchema(input: SchemaText, work: Work = UNWATCHED): Promise<Schema> {
  const reading = new Reading(work, input.readFile)
  const models = await readPayload(new Source(input.text, input.fileName ?? '', reading))
  const files = models.map(({ origin, format }) => ({ file: origin.file, format }))
  return { files, models, findings: reading.findings, warnings: reading.warnings }
}

export async function readPaths(paths: readonly string[], work: Work = UNWATCHED): Promise<Schema> {
  const all: Schema[] = []
  for (const fileName of paths) all.push(await readSchema({ ...(await readText(fileName)), fileName }, work))
  return {
    files: all.flatMap(({ files }) => files),
    models: all.flatMap(({ models }) => models),
    findings: [],
    warnings: all.flatMap(({ warnings }) => warnings),
  }
}
