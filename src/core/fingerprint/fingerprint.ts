import { createHash } from 'node:crypto'
import { SealbenchError } from '../../shared/errors'
import {
  DEFAULT_HASH_LENGTH,
  DEFAULT_PATH_PARTS,
  type Fingerprint,
  type FingerprintOptions,
} from '../../shared/fingerprint'
import { parsePayload } from '../payload/parse'
import { cleanSchema } from './clean'
import { orjson } from './orjson'
import { type PythonDict, type PythonValue, toPythonValue } from './python-value'

/** In the order that they are hashed. The last is left out without validation mode. */
const EXPORTS = ['ser_by_alias', 'ser_by_name', 'val_by_alias']
const SCHEMA_KEYWORDS = ['type', 'properties', '$ref', '$defs', '$schema', 'anyOf', 'oneOf', 'allOf', 'title']

/** pydantic-identity's hash of one JSON Schema, or of an object that holds the three exports by their names. */
export async function fingerprint(text: string, options: FingerprintOptions): Promise<Fingerprint> {
  const { track = [], validationMode = true, length = DEFAULT_HASH_LENGTH } = options
  const name = fullName(options)
  const given = asObject(await parseJson(text), 'The input')
  const estimate = !EXPORTS.some((key) => given.has(key))
  if (estimate && !SCHEMA_KEYWORDS.some((keyword) => given.has(keyword))) throw notASchema('The input')

  const schemas: PythonDict = new Map()
  for (const key of validationMode ? EXPORTS : EXPORTS.slice(0, -1))
    schemas.set(key, cleanSchema(estimate ? given : await exportOf(given, key), track))
  const hashed = new Map<string, PythonValue>([
    ['name', name],
    ['schemas', schemas],
    ['extra_data', await parseExtra(options.extra)],
  ])

  const sortKeys = !track.includes('field-order')
  const hashInput = orjson(hashed, { sortKeys, signedExponents: false })
  const hash = md5(hashInput, length)
  const newer = md5(orjson(hashed, { sortKeys, signedExponents: true }), length)
  return { hash, name, estimate, hashInput, ...(newer !== hash && { hashWithNewOrjson: newer }) }
}

/** MD5 names a shape here, as it does in pydantic-identity. It protects nothing. */
export function md5(text: string, length = DEFAULT_HASH_LENGTH): string {
  return createHash('md5')
    .update(text)
    .digest('hex')
    .slice(0, length || undefined)
}

function fullName({ name, modulePath = '', pathParts = DEFAULT_PATH_PARTS }: FingerprintOptions): string {
  if (name.trim() === '') {
    throw new SealbenchError('usage/name', 'The model’s name is missing.', {
      hint: 'For the class Invoice in src/billing/models.py it is billing.models.Invoice.',
    })
  }
  const parts = modulePath
    .replace(/\.py$/, '')
    .split(/[\\/]/)
    .filter((part) => part !== '' && part !== '.')
  return [...parts.slice(Math.max(0, parts.length - pathParts)), name].join('.')
}

async function parseJson(text: string): Promise<PythonValue> {
  const [document] = (await parsePayload({ text, format: 'json' })).documents
  return document ? toPythonValue(document) : null
}

/** An export may also be given as a string of JSON, which keeps `1.0` safe from other tools. */
async function exportOf(given: PythonDict, key: string): Promise<PythonDict> {
  const value = given.get(key)
  if (value === undefined) {
    throw new SealbenchError('input/missing-export', `The export ${key} is missing.`, {
      hint: `Give ${EXPORTS.join(', ')}, or one JSON Schema for an estimate.`,
    })
  }
  return asObject(typeof value === 'string' ? await parseJson(value) : value, `The export ${key}`)
}

async function parseExtra(text: string | undefined): Promise<PythonValue> {
  try {
    return text === undefined ? null : await parseJson(text)
  } catch (error) {
    if (!(error instanceof SealbenchError)) throw error
    throw new SealbenchError('usage/extra', `The extra data cannot be read. ${error.message}`, {
      hint: error.hint ?? 'It is JSON, so a text needs its double quotes.',
    })
  }
}

function asObject(value: PythonValue, what: string): PythonDict {
  if (value instanceof Map) return value
  throw notASchema(what)
}

function notASchema(what: string): SealbenchError {
  return new SealbenchError('input/not-a-schema', `${what} is not a JSON Schema.`, {
    hint: 'In Python, print json.dumps(Model.model_json_schema()).',
  })
}
