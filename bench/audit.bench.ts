import { spawnSync } from 'node:child_process'
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { auditText } from '../src/core/audit/audit'
import { MEGABYTE } from '../src/shared/limits'
import { against, median, type Row, timeInTurns } from './measure'

const TWILIO = '../shared/vectors/real/twilio.openapi.json'
const COLUMNS = ['email', 'first_name', 'status', 'card_number', 'created_at', 'quantity', 'api_key', 'label']

/** One model of each kind of input, and what goes round and between them. */
const INPUTS: Record<
  string,
  [open: string, model: (index: number) => string, between: string, close: string]
> = {
  'openapi.json': [
    '{"openapi": "3.1.0", "info": {"title": "Bench", "version": "1"}, "components": {"schemas": {',
    (index) => {
      const fields = [...COLUMNS, `extra_${index}`].map((name) => [
        name,
        { type: 'string', description: `The ${name} of record ${index}.` },
      ])
      return `"Record${index}": ${JSON.stringify({ type: 'object', properties: Object.fromEntries(fields) }, null, 2)}`
    },
    ',\n',
    '}}}',
  ],
  'schema.sql': [
    '',
    (index) =>
      `CREATE TABLE records_${index} (\n${COLUMNS.map((name) => `    ${name} character varying(255) NOT NULL`).join(',\n')}\n);`,
    '\n\n',
    '\n',
  ],
}

function inputOf(name: string, bytes: number): string {
  const [open, model, between, close] = INPUTS[name] as (typeof INPUTS)[string]
  const count = Math.round(bytes / model(10_000).length)
  return open + Array.from({ length: count }, (_, index) => model(10_000 + index)).join(between) + close
}

const REPORT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))'

/** The median milliseconds and peak megabytes of the whole command. */
function cost(path: string): { time: number; memory: number } {
  const runs = [1, 2, 3].map(() => {
    const started = performance.now()
    const command = ['--import', REPORT_PEAK, 'out/cli/sealbench.js', 'audit', path, '--json']
    const { status, stderr } = spawnSync(process.execPath, command, {
      stdio: ['ignore', 'ignore', 'pipe'],
      encoding: 'utf8',
    })
    if (status !== 0) throw new Error(`The audit failed: ${stderr}`)
    return { time: performance.now() - started, memory: Number(stderr) / 1024 }
  })
  return { time: median(runs.map(({ time }) => time)), memory: median(runs.map(({ memory }) => memory)) }
}

function growth(name: string, folder: string): Row {
  const costAt = (megabytes: number): ReturnType<typeof cost> => {
    writeFileSync(join(folder, name), inputOf(name, megabytes * MEGABYTE))
    return cost(join(folder, name))
  }
  const [small, large] = [costAt(2), costAt(20)]
  return {
    work: `\`audit ${name} --json\` at 20 MB against 2 MB`,
    measured: `${against(large.time, small.time)}; ${against(large.memory, small.memory, 'MB')}`,
    target: 'at most 12 times, in time and memory',
    holds: large.time <= small.time * 12 && large.memory <= small.memory * 12,
  }
}

async function twilio(): Promise<Row> {
  const text = readFileSync(TWILIO, 'utf8')
  const [ours = NaN, parse = NaN] = await timeInTurns(
    15,
    () => auditText({ text }),
    () => JSON.parse(text),
  )
  return {
    work: 'Audit Twilio’s OpenAPI file, warm, against `JSON.parse`',
    measured: against(ours, parse),
    target: 'at most 30 times',
    holds: ours <= parse * 30,
  }
}

export async function measure(): Promise<Row[]> {
  if (!existsSync(TWILIO)) console.error(`The Twilio row is left out: ${TWILIO} is absent.`)
  const folder = mkdtempSync(join(tmpdir(), 'sealbench-bench-'))
  try {
    return [
      ...(existsSync(TWILIO) ? [await twilio()] : []),
      ...Object.keys(INPUTS).map((name) => growth(name, folder)),
    ]
  } finally {
    rmSync(folder, { recursive: true })
  }
}
