import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

export const SANDBOX_KEY = '3934152b736ff727579d01d19ea162235bb9b1ed6686c1cccc2bd61e9ea9b86a'

export const scratch = mkdtempSync(join(tmpdir(), 'sealbench-bench-'))
process.once('exit', () => rmSync(scratch, { recursive: true, force: true }))

export function saved(name: string, content: string): string {
  writeFileSync(join(scratch, name), content)
  return join(scratch, name)
}

/** Five values, three of them sensitive. */
export function customer(index: number): object {
  return {
    id: `cus_${index}`,
    first_name: `Name ${index}`,
    email: `person${index}@example.com`,
    card_number: '4242424242424242',
    plan: 'standard',
  }
}

/** An indented JSON list of about this many bytes. */
export function customers(bytes: number): string {
  const each = JSON.stringify([customer(10_000)], null, 2).length
  return JSON.stringify(
    Array.from({ length: Math.ceil(bytes / each) }, (_, index) => customer(index)),
    null,
    2,
  )
}

/** A JSON Schema of about this many bytes, with a model for each ten fields. */
export function schema(bytes: number): string {
  const names = [
    'email',
    'phone',
    'card_number',
    'password',
    'diagnosis',
    'status',
    'total',
    'sku',
    'title',
    'created_at',
  ]
  const model = (index: number): object => ({
    type: 'object',
    properties: Object.fromEntries(
      names.map((name) => [name, { type: 'string', description: `The ${name} of record ${index}.` }]),
    ),
  })
  const count = Math.ceil(bytes / JSON.stringify({ $defs: { Model1000: model(1000) } }, null, 2).length)
  const $defs = Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`Model${index}`, model(index)]),
  )
  return JSON.stringify({ $schema: 'https://json-schema.org/draft/2020-12/schema', $defs }, null, 2)
}
