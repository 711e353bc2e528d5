import { execFileSync } from 'node:child_process'
import { parse as parseCsv } from 'csv-parse/sync'
import { parse as parseDotenv } from 'dotenv'
import fc from 'fast-check'
import { SaxesParser } from 'saxes'
import { describe, expect, test } from 'vitest'
import YAML from 'yaml'
import { decryptText, encryptText, SANDBOX_TOKEN } from '../testing/protect'

const AWKWARD = ` "'\\&=+%#$,;:<>[]{}|!*?@-^\`\n\téß€日🔐`
const textOf = (characters) =>
  fc.string({ unit: fc.constantFrom(...Array.from(`${characters}abcXYZ019`)), minLength: 1, maxLength: 12 })
const anyText = textOf(AWKWARD)
const without = (banned) => textOf(AWKWARD.replace(banned, ''))

const escapeXml = (text) => text.replace(/[&<>"\n\t]/g, (character) => `&#${character.charCodeAt(0)};`)
const bashQuoted = (text) => `'${text.replaceAll("'", "'\\''")}'`
const formEncoded = (text) => new URLSearchParams({ '': text }).toString().slice(1)

function readXml(text) {
  const values = {}
  const parser = new SaxesParser()
  let open = ''
  parser.on('opentag', ({ name, attributes }) => {
    open = name
    if ('value' in attributes) values[name] = attributes.value
  })
  parser.on('text', (value) => open.startsWith('f') && (values[open] = value))
  parser.on('closetag', () => (open = ''))
  parser.write(text).close()
  return values
}

/** The body that real bash would hand to curl. */
const bodyInBash = (command) =>
  execFileSync('bash', ['-c', `curl() { printf %s "\${@: -1}"; }\n${command}`], { encoding: 'utf8' })

/**
 * Each layout gives the text around the values (`frame`, with a NUL for each), how a value is spelled, and a
 * reader that is not ours.
 */
const LAYOUTS = {
  JSON: {
    format: 'json',
    frame: (names, eol) => `{${eol}${names.map((name) => `\t"${name}" :  \0`).join(`,${eol}`)}}${eol}`,
    spell: (value) => JSON.stringify(value).replaceAll('é', '\\u00e9'),
    read: JSON.parse,
    values: fc.oneof(anyText, fc.integer(), fc.boolean()),
  },
  NDJSON: {
    format: 'ndjson',
    frame: (names, eol) => names.map((name) => `{"${name}":\0}${eol}`).join(''),
    spell: JSON.stringify,
    read: (text) =>
      Object.assign(
        {},
        ...text
          .trim()
          .split('\n')
          .map((line) => JSON.parse(line)),
      ),
    values: fc.oneof(anyText, fc.integer(), fc.boolean()),
  },
  form: {
    format: 'form',
    frame: (names) => names.map((name) => `${name}=\0`).join('&'),
    spell: formEncoded,
    read: (text) => Object.fromEntries(new URLSearchParams(text)),
  },
  CSV: {
    format: 'csv',
    frame: (names, eol) => `id;${names.join(';')}${eol}7;${names.map(() => '\0').join(';')}${eol}`,
    spell: (value) => (/[";\n]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value),
    read: (text) => parseCsv(text, { columns: true, delimiter: ';' })[0],
  },
  YAML: {
    format: 'yaml',
    frame: (names, eol) => `# top${eol}${names.map((name) => `${name}: \0 # note${eol}`).join('')}`,
    spell: (value) =>
      String(value).includes('\n')
        ? JSON.stringify(value)
        : YAML.stringify(value, { lineWidth: 0 }).trimEnd(),
    read: (text) => YAML.parse(text),
    values: fc.oneof(anyText, fc.integer(), fc.boolean(), fc.constantFrom('true', '007', 'null', '1e3')),
  },
  'YAML between braces': {
    format: 'yaml',
    frame: (names) => `{ ${names.map((name) => `${name}: \0`).join(', ')} }`,
    spell: (value) => (/^[a-c]+$/.test(value) ? value : JSON.stringify(value)),
    read: (text) => YAML.parse(text),
  },
  'XML text': {
    format: 'xml',
    frame: (names, eol) => `<r><!-- c -->${names.map((name) => `${eol} <${name}>\0</${name}>`).join('')}</r>`,
    spell: escapeXml,
    read: readXml,
  },
  'XML attributes': {
    format: 'xml',
    frame: (names) => `<r>${names.map((name) => `<${name} value = "\0"/>`).join('')}</r>`,
    spell: escapeXml,
    read: readXml,
    selector: (name) => `$..${name}['@value']`,
  },
  '.env': {
    format: 'env',
    frame: (names, eol) => names.map((name) => `export ${name}=\0 # note${eol}`).join(''),
    spell: (value) => (/^[\w@-]+$/.test(value) ? value : `'${value}'`),
    read: parseDotenv,
    values: without(/['\\]/g),
  },
  'raw HTTP': {
    format: 'http',
    frame: (names, eol) =>
      ['POST /pay HTTP/1.1', 'Content-Type: application/json', '', ''].join(eol) +
      `{${names.map((name) => `"${name}":\0`).join()}}`,
    spell: JSON.stringify,
    read: (text) => JSON.parse(text.slice(text.indexOf('{'))),
  },
  'curl with JSON': {
    format: 'curl',
    frame: (names) =>
      `curl https://example.com \\\n --data-raw '{${names.map((name) => `"${name}":\0`).join()}}'`,
    spell: (value) => bashQuoted(JSON.stringify(value)).slice(1, -1),
    read: (command) => JSON.parse(bodyInBash(command)),
    runs: 25,
  },
  'curl in double quotes': {
    format: 'curl',
    frame: (names) => `curl https://example.com -d "{${names.map((name) => `\\"${name}\\":\0`).join()}}"`,
    spell: (value) => JSON.stringify(value).replace(/["\\$`]/g, '\\$&'),
    read: (command) => JSON.parse(bodyInBash(command)),
    runs: 25,
  },
}

const escapeRegExp = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')

describe.each(Object.entries(LAYOUTS))('%s', (_, layout) => {
  const { format, frame, spell, read, values = anyText, selector = (name) => `$..${name}`, runs } = layout

  test('only the chosen values change, and decrypting gives them back', async () => {
    const fields = fc
      .array(fc.record({ value: values, chosen: fc.boolean() }), { minLength: 1, maxLength: 6 })
      .map((list) => list.map((field, index) => ({ ...field, name: `f${index}` })))
    const property = fc.asyncProperty(fields, fc.constantFrom('\n', '\r\n'), async (list, eol) => {
      const between = frame(
        list.map(({ name }) => name),
        eol,
      ).split('\0')
      const assemble = (part, slot) =>
        between.map((text, at) => part(text) + (list[at] ? slot(list[at]) : '')).join('')
      const text = assemble(String, ({ value }) => spell(value))
      const original = Object.fromEntries(list.map(({ name, value }) => [name, value]))
      expect(read(text)).toMatchObject(original)

      const chosen = list.filter((field) => field.chosen)
      const encrypted = await encryptText(
        text,
        chosen.map(({ name }) => selector(name)),
        format,
      )
      const untouched = assemble(escapeRegExp, (field) =>
        field.chosen ? '\\S+' : escapeRegExp(spell(field.value)),
      )
      expect(encrypted.text).toMatch(new RegExp(`^${untouched}$`))
      const tokens = Object.fromEntries(
        chosen.map(({ name }) => [name, expect.stringMatching(SANDBOX_TOKEN)]),
      )
      expect(read(encrypted.text)).toMatchObject({ ...original, ...tokens })

      const decrypted = await decryptText(encrypted.text, format)
      expect(decrypted).toMatchObject({ decrypted: chosen.length, failures: [] })
      expect(read(decrypted.text)).toMatchObject(original)
    })
    await fc.assert(property, runs && { numRuns: runs })
  })
})
