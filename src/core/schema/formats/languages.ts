import type { SchemaFormatId } from '../model'
import type { SchemaReader } from '../source'

export interface Language {
  id: SchemaFormatId
  fileName: RegExp
  /** A line that only this language has, for text without a telling name. */
  telltale: RegExp
  read: SchemaReader
}

/** Schemas that are written as code. Their parsers load on first use. */
export const LANGUAGES: Language[] = []
