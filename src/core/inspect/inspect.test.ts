import { describe, expect, it } from 'vitest'
import { codedAt, joinedAt } from '../../shared/inspect'
import { openerFor } from '../providers/opener'
import { scratchFolder, testRuntime } from '../testing/runtime'
import { readCryptTable } from '../tokens/django/table'
import {
  base64Of,
  djangoExample,
  evervaultVectors,
  formatVectors,
  hexOf,
  pydantic,
  TEXT_EXAMPLES,
} from '../tokens/testing/examples'
import { UNWATCHED } from '../work'
import { inspect } from './inspect'
import { reportOf } from './report'
import { inspectSample } from './samples'
import { toTokenTable } from './table'

async function inspectWithoutKeys(text) {
  const inspection = await inspect({ text }, undefined, UNWATCHED)
  const tokens = Array.from({ length: inspection.count }, (_, index) => reportOf(inspection.tokenAt(index)))
  return { tokens, columns: inspection.columns, notices: inspection.notices }
}

const { fernet, evervault, jwt } = TEXT_EXAMPLES
const FERNET_ENV = { ENCRYPTION_KEY: pydantic.cases[0].key }
const foreign = formatVectors('fernet').cases[2].token

async function reveal(text, env, options = {}) {
  const inspection = await inspect({ text }, openerFor(testRuntime({ env }), options), UNWATCHED)
  return { ...inspection, tokens: inspection.found.map((_, index) => reportOf(inspection.tokenAt(index))) }
}
const plaintexts = ({ tokens }) => tokens.map(({ plaintext, error }) => plaintext ?? error?.code)

describe('revealing', () => {
  const { keys, cases, extraCases, brokenCases } = evervaultVectors
  const envFor = (key) => ({ SEALBENCH_SANDBOX_KEY: keys[key].privateKeyHex })
  const leaves = (value) =>
    value === null ? [] : typeof value === 'object' ? Object.values(value).flatMap(leaves) : [String(value)]

  it.each([...cases, ...extraCases])(
    'opens Evervault’s $kind %#',
    async ({ key, kind, token, plaintext, role }) => {
      const { tokens } = await reveal(JSON.stringify(token), envFor(key))
      const inside = tokens.map((found) =>
        kind === 'file' ? (found.plaintextBase64 ?? base64Of(found.plaintext)) : found.plaintext,
      )
      expect(inside).toEqual(leaves(plaintext))
      for (const { facts } of tokens) expect(facts.role).toBe(role ?? undefined)
    },
  )

  it.each(brokenCases)('fails cleanly on $why', async ({ key, token }) => {
    expect(plaintexts(await reveal(token, envFor(key)))).toEqual(['token/no-key'])
  })

  it('gives the exact text of pydantic-encryption’s values', async () => {
    const text = pydantic.cases.map(({ token }) => `\\x${hexOf(token)}`).join('\n')
    expect(plaintexts(await reveal(text, FERNET_ENV))).toEqual(
      pydantic.cases.map(({ plaintext }) => plaintext),
    )
  })

  it('never passes bytes off as text', async () => {
    const { key, token, plaintextHex } = formatVectors('fernet').cases.find(
      ({ plaintext }) => plaintext === null,
    )
    const [found] = (await reveal(token, { ENCRYPTION_KEY: key })).tokens
    expect([found?.plaintext, found?.plaintextBase64]).toEqual([
      undefined,
      Buffer.from(plaintextHex, 'hex').toString('base64'),
    ])
  })

  it('keeps the others when one fails, and names the key that worked', async () => {
    const env = { ENCRYPTION_KEY: `${formatVectors('fernet').cases[0].key},${FERNET_ENV.ENCRYPTION_KEY}` }
    const text = [foreign, fernet, fernet.slice(0, 60), jwt, TEXT_EXAMPLES.argon2, TEXT_EXAMPLES.vault].join(
      ' ',
    )
    const { tokens } = await reveal(text, env)
    expect(tokens.map(({ state }) => state)).toEqual([
      'not-opened',
      'decrypted',
      'damaged',
      'readable',
      'one-way',
      'not-opened',
    ])
    expect(tokens.flatMap(({ key }) => key ?? [])).toEqual(['ENCRYPTION_KEY, key 2'])
  })

  it('labels a CBC record without an HMAC', async () => {
    const { record, keyHex, macOfEncryptedData: mac } = formatVectors('aes-cbc-hmac').cases[0]
    const { tokens } = await reveal(JSON.stringify([record, { ...record, mac }]), {
      SEALBENCH_CBC_KEY: keyHex,
    })
    expect(tokens.map(({ state }) => state)).toEqual(['unauthenticated', 'decrypted'])
  })
})

describe('django-crypto-fields', { timeout: 120_000 }, () => {
  it('opens every value with the key folder and the secret table', async () => {
    const { cases, combined, env, csv } = djangoExample(scratchFolder())
    const text = [
      ...cases.map(({ column }) => column),
      ...combined.map(({ cipherHex }) => `\\x${cipherHex}`),
    ].join('\n')
    const opened = await reveal(text, env, { cryptTable: await readCryptTable(csv) })
    expect(plaintexts(opened)).toEqual([...cases, ...combined].map(({ plaintext }) => plaintext))
  })

  it('reads the secret table however it was exported', async () => {
    const { hash, secretHex } = formatVectors('django-crypto-fields').cases[0].crypt
    const secret = Buffer.from(secretHex, 'hex')
    for (const text of [
      `ID;Secret;Hash\r\n\r\n1;${secretHex};b'${hash}'\r\n`,
      ` hash | secret\n------+-------\n ${hash} | \\x${secretHex}\n(1 row)\n`,
      JSON.stringify([{ model: 'crypt', fields: { hash, secret: base64Of(secret) } }]),
      `${JSON.stringify({ hash, secret: `\\x${secretHex}` })}\n{}\n`,
      JSON.stringify({ rows: [{ hash, secret }] }),
    ])
      expect(await readCryptTable(text)).toEqual(new Map([[hash, [secret]]]))
    for (const text of ['', 'a,b\n1,2', '[{', 'hash,secret\n"'])
      await expect(readCryptTable(text)).rejects.toMatchObject({ code: 'input/crypt-table' })
  })

  it('does not take another value’s row for this one’s', async () => {
    const { cases, env } = djangoExample(scratchFolder())
    const cryptTable = new Map([[cases[0].crypt.hash, [Buffer.from(cases[2].crypt.secretHex, 'hex')]]])
    const text = `${cases[0].column} ${cases[1].column}`
    expect(plaintexts(await reveal(text, env, { cryptTable }))).toEqual(['token/no-key', 'token/no-secret'])
  })
})

describe('wrappers', () => {
  it.each(['eyJhbGciOiJub25lIn0.eyJzdWIiOiJhbm4ifQ.', evervault])(
    'names the quotes and Bearer round %s',
    async (token) => {
      const [bare] = (await inspectWithoutKeys(token)).tokens
      const { tokens } = await inspectWithoutKeys(`"${token}"\nBearer ${token}\n'Bearer ${token}'`)
      expect(tokens.map(({ wrappers }) => wrappers)).toEqual([['quotes'], ['Bearer'], ['quotes', 'Bearer']])
      for (const { facts, length } of tokens) expect([facts, length]).toEqual([bare?.facts, token.length])
      expect(bare?.facts.subject).toBe(token === evervault ? undefined : 'ann')
    },
  )

  it('names an array’s elements, and each layer', async () => {
    const { tokens } = await inspectWithoutKeys(
      `${pydantic.arrays[1].postgresText} ${encodeURIComponent(base64Of(fernet))}`,
    )
    expect(tokens.map(({ wrappers }) => wrappers.join(', '))).toEqual([
      'array, escaped bytea',
      'array, escaped bytea',
      'percent-encoding, base64',
    ])
  })
})

describe('columns', () => {
  const rows = [
    ['1', fernet],
    ['2', 'ann@example.com'],
    ['3', ''],
    ['4', foreign],
    ['5', fernet],
  ]
  const objects = rows.map(([id, email]) => ({ id, email: email || null }))
  const exports = {
    CSV: [`id,email\n${rows.map((row) => row.join(',')).join('\n')}\n`, 3],
    'quoted CSV under a title': [
      `Export;\r\n\r\n"id";"email"\r\n${rows.map((row) => `"${row.join('";"')}"`).join('\r\n')}`,
      5,
    ],
    psql: [
      ` id | email\n----+------\n${rows.map(([id, email]) => `  ${id} | ${email && `\\x${hexOf(email)}`}`).join('\n')}\n(5 rows)\n`,
      4,
    ],
    'psql with one column': [
      ` email\n-------\n${rows.map(([, email]) => ` ${email}`).join('\n')}\n(5 rows)\n`,
      4,
    ],
    'expanded psql': [
      rows.map(([id, email]) => `-[ RECORD ${id} ]--\nid    | ${id}\nemail | ${email}\n`).join(''),
      6,
    ],
    mysql: [
      `+----+---+\n| id | email |\n+----+---+\n${rows.map(([id, email]) => `| ${id} | ${email || 'NULL'} |\n`).join('')}+----+---+\n`,
      5,
    ],
    JSON: [JSON.stringify(objects), 1],
    NDJSON: [objects.map((row) => JSON.stringify(row)).join('\n'), 2],
  }

  it.each(Object.entries(exports))(
    'counts what opens and what is plaintext in %s',
    async (_, [text, line]) => {
      expect((await reveal(text, FERNET_ENV)).columns).toEqual([
        {
          name: 'email',
          kinds: ['fernet'],
          tokens: 3,
          opened: 2,
          failed: 1,
          plaintext: 1,
          plaintextLines: [line],
          empty: 1,
        },
      ])
    },
  )

  it('takes a CBC record for one value of its parent', async () => {
    const text = JSON.stringify([
      { card: JSON.parse(TEXT_EXAMPLES['aes-cbc']) },
      { card: '4242424242424242' },
    ])
    expect((await inspectWithoutKeys(text)).columns).toMatchObject([
      { name: 'card', tokens: 1, plaintext: 1 },
    ])
  })

  it('counts the plaintext elements of an array', async () => {
    const text = ` tags\n------\n {"\\\\x${hexOf(fernet)}",NULL,"\\\\x${hexOf('red')}"}\n {}\n`
    expect((await inspectWithoutKeys(text)).columns).toMatchObject([{ tokens: 1, plaintext: 1, empty: 1 }])
  })

  it('sees no columns in a log, and says when a table cannot be read', async () => {
    const log = `12:00, the card is ${fernet} now, ok\n12:01, started the nightly job, ok\n12:02, done, ok`
    expect(await inspectWithoutKeys(log)).toMatchObject({ columns: [], notices: [] })
    expect((await inspectWithoutKeys(`"${fernet}"\nBearer ${fernet}`)).notices).toEqual([])
    expect((await inspectWithoutKeys(`id,email\n1,${fernet}\n2,"ann`)).notices).toHaveLength(1)
    const cut = await inspectWithoutKeys(`[{"email":"${fernet}"},{"email":"ann`)
    expect([cut.tokens.length, cut.notices[0]?.message]).toEqual([1, expect.stringContaining('not checked')])
  })
})

describe('the window’s table', () => {
  it('holds the samples’ tokens, and no value until the keys are tried', async () => {
    const runtime = testRuntime()
    const { text } = await inspectSample(runtime, 'log', UNWATCHED)
    const tableOf = async (opener) =>
      toTokenTable(text, await inspect({ text }, opener, UNWATCHED), UNWATCHED)
    const sealed = await tableOf(undefined)
    expect(sealed.states).toEqual({ 'well-formed': 7, readable: 1, 'one-way': 1, damaged: 1, leaked: 1 })
    expect([sealed.values, sealed.columns]).toEqual([undefined, []])
    const opened = await tableOf(openerFor(runtime))
    expect(codedAt(opened.badges, 0)).toMatchObject({ kind: 'evervault', role: 'pci', state: 'decrypted' })
    expect(opened.values && joinedAt(opened.values, 1)).toBe('19.99')
  })

  it('reports progress, and stops when cancelled', async () => {
    const controller = new AbortController()
    const work = { signal: controller.signal, report: () => controller.abort() }
    await expect(inspect({ text: `${fernet}\n`.repeat(5000) }, undefined, work)).rejects.toMatchObject({
      code: 'work/cancelled',
    })
  })
})
