import { oneLine } from '../exports/escape'
import { isSensitive, normalisationOf, type Plan, type PlannedField } from './plan'
import { Names } from './python'

const BLIND_INDEX = `// Evervault has no deterministic mode, so search by this keyed hash of the value.
export function blindIndex(text) {
  return createHmac('sha256', process.env.BLIND_INDEX_SECRET_KEY).update(text).digest('hex')
}`

const HASH = `async function slowHash(text) {
  const salt = randomBytes(16)
  const hash = await promisify(scrypt)(text, salt, 32, { N: 2 ** 17, r: 8, p: 1, maxmem: 2 ** 28 })
  return \`scrypt:\${salt.toString('base64')}:\${hash.toString('base64')}\`
}`

const TIDY = { digits: ".replace(/\\D/g, '')", case: ".trim().replace(/\\s+/g, ' ').toLowerCase()", none: '' }

const memberOf = (owner: string, name: string): string =>
  /^[A-Za-z_$][\w$]*$/.test(name) ? `${owner}.${name}` : `${owner}[${oneLine(JSON.stringify(name))}]`

const block = (head: string, lines: readonly string[]): string[] =>
  lines.length === 0 ? [] : [`${head} {`, ...lines.map((line) => `  ${line}`), '}']

/** A function for each plan, which gives a protected copy of a record. */
export function nodeFix(plans: readonly Plan[]): string {
  const names = new Names([])
  const helpers = new Set<string>()

  const statements = (fields: readonly PlannedField[], owner: string, depth: number): string[] => {
    const taken = new Set(fields.map(({ name }) => name))
    return fields.flatMap((field) => {
      const value = memberOf(owner, field.name)
      const ifSet = (...lines: string[]): string[] =>
        lines.length === 1 ? [`if (${value} != null) ${lines[0]}`] : block(`if (${value} != null)`, lines)
      const encrypt = `${value} = await evervault.encrypt(${value})`
      if (field.link !== undefined)
        return [`// Protect ${value} with the function for ${oneLine(JSON.stringify(field.link))}.`]
      if (!isSensitive(field)) return []
      switch (field.treatment) {
        case 'do-not-store':
          return [`delete ${value} // Never stored, even encrypted${field.rule ? ` (${field.rule})` : ''}.`]
        case 'hash':
          helpers.add(HASH)
          return ifSet(`${value} = await slowHash(String(${value}))`)
        case 'encrypt':
          return ifSet(encrypt)
        case 'index':
          helpers.add(BLIND_INDEX)
          return ifSet(`${value} = blindIndex(String(${value})${TIDY[normalisationOf(field)]})`)
        case 'encrypt-and-index': {
          helpers.add(BLIND_INDEX)
          const index = memberOf(
            owner,
            `${field.name}_${taken.has(`${field.name}_index`) ? 'blind_' : ''}index`,
          )
          return ifSet(`${index} = blindIndex(String(${value})${TIDY[normalisationOf(field)]})`, encrypt)
        }
        default: {
          if (!field.array) return block(`if (${value} != null)`, statements(field.children, value, depth))
          const item = `item${depth || ''}`
          const loop = `for (const ${item} of Object.values(${value} ?? []).filter(Boolean))`
          return block(loop, statements(field.children, item, depth + 1))
        }
      }
    })
  }

  const functions = plans.map((plan) =>
    block(`export async function protect${names.forClass(plan.name)}(input)`, [
      '// A copy through JSON also turns dates into text, which the SDK can encrypt.',
      'const record = JSON.parse(JSON.stringify(input))',
      ...statements(plan.fields, 'record', 0),
      'return record',
    ]).join('\n'),
  )
  const crypto = [
    helpers.has(BLIND_INDEX) && 'createHmac',
    helpers.has(HASH) && 'randomBytes, scrypt',
  ].filter(Boolean)
  const imports = [
    crypto.length > 0 && `import { ${crypto.join(', ')} } from 'node:crypto'`,
    helpers.has(HASH) && "import { promisify } from 'node:util'",
    "import Evervault from '@evervault/sdk'",
  ]
  const client = 'const evervault = new Evervault(process.env.EV_APP_ID, process.env.EV_API_KEY)'
  return `${[imports.filter(Boolean).join('\n'), client, ...functions, ...helpers].join('\n\n')}\n`
}
