// How the cost of reading a schema grows with its size.
import { readSchema } from '../src/core/schema/read'
import { MEGABYTE } from '../src/shared/limits'
import { against, type Row, timeInTurns } from './measure'

const NAMES = ['id', 'email', 'full_name', 'card_number', 'status', 'created_at', 'postcode', 'total']

const repeat = (count: number, make: (index: number) => string, joint = ''): string =>
  Array.from({ length: count }, (_, index) => make(index)).join(joint)

function component(index: number): string {
  const properties = Object.fromEntries(
    NAMES.map((name) => [name, { type: 'string', description: `The ${name} of record ${index}.` }]),
  )
  const next = { $ref: `#/components/schemas/Record${Math.floor(index / 2)}` }
  return `"Record${index}": ${JSON.stringify({ type: 'object', properties: { ...properties, next } }, null, 2)}`
}

function table(index: number): string {
  const rows = repeat(10, (row) => `(${NAMES.map((name) => `'${name} ${row}'`).join()})`, ',\n')
  return `CREATE TABLE t${index} (\n${NAMES.map((name) => `  ${name} varchar(80) NOT NULL`).join(',\n')}\n);\nINSERT INTO t${index} VALUES ${rows};\n`
}

const FILES: [label: string, make: (count: number) => string][] = [
  [
    'OpenAPI',
    (count) => `{"openapi": "3.1.0", "components": {"schemas": {${repeat(count, component, ',\n')}}}}`,
  ],
  ['SQL dump', (count) => repeat(count, table)],
]

export async function measure(): Promise<Row[]> {
  const rows: Row[] = []
  for (const [label, make] of FILES) {
    const count = Math.round((2 * MEGABYTE) / (make(1000).length / 1000))
    const [large, small] = [make(count * 10), make(count)]
    const [slow = NaN, quick = NaN] = await timeInTurns(
      5,
      () => readSchema({ text: large }),
      () => readSchema({ text: small }),
    )
    rows.push({
      work: `Read a 20 MB ${label} file, against 2 MB`,
      measured: against(slow, quick),
      target: 'at most 12 times',
      holds: slow <= quick * 12,
    })
  }
  return rows
}
