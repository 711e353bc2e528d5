import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { onTestFinished } from 'vitest'
import { auditText } from '../audit'

export const TEXT = { type: 'string' }

export const jsonSchema = (title, properties) =>
  JSON.stringify(
    { $schema: 'https://json-schema.org/draft/2020-12/schema', title, type: 'object', properties },
    null,
    2,
  )

export const auditOf = (title, properties) => auditText({ text: jsonSchema(title, properties) })

/** Names that mean something to a browser, a spreadsheet, a terminal or a language. */
export const AWKWARD_NAMES = [
  '<img src=x onerror=alert(1)>',
  '=cmd()',
  '+1',
  '@sum',
  'a;=b',
  '\x1b[31mred\x9b',
  'two\nlines\u2028',
  'a|b\\|c',
  '[link](https://example.com)',
  '**bold** _it_ `code` ~~out~~',
  '{0}',
  'say "hi", it\'s',
  '__proto__',
]

/** A folder of files that goes when the test ends. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'sealbench-audit-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  const write = (name, text) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), text)
  }
  for (const [name, text] of Object.entries(files)) write(name, text)
  return { folder, write, at: (name) => join(folder, name) }
}
