import type { FormatId } from '../../../shared/payload'
import type { Parser } from '../model'
import { parseText } from './text'

/** The formats that can also be the body of a request. Their parsers load on first use. */
export const BODY_FORMATS: Record<Exclude<FormatId, 'http' | 'curl'>, Parser> = {
  json: async (text) => (await import('./json')).parseJson(text),
  ndjson: async (text) => (await import('./json')).parseNdjson(text),
  form: async (text) => (await import('./form')).parseForm(text),
  csv: async (text) => (await import('./csv')).parseCsv(text),
  yaml: async (text) => (await import('./yaml')).parseYaml(text),
  xml: async (text) => (await import('./xml')).parseXml(text),
  env: async (text) => (await import('./env')).parseEnv(text),
  text: parseText,
}
