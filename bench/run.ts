// `npm run bench [NAME…]` runs every `NAME.bench.ts` here. Each exports `measure`, which gives its rows.
import { readdirSync } from 'node:fs'
import { availableParallelism, cpus } from 'node:os'
import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { fail, runScript } from '../scripts/run'
import type { Row } from './measure'

const SUFFIX = '.bench.ts'

async function runBenchmarks(wanted: readonly string[]): Promise<void> {
  const names = readdirSync('bench').flatMap((file) =>
    file.endsWith(SUFFIX) ? [file.slice(0, -SUFFIX.length)] : [],
  )
  const unknown = wanted.find((name) => !names.includes(name))
  if (unknown) fail(`There is no benchmark named ${unknown}. There are: ${names.join(', ')}.`)
  if (!runScript('build')) fail('The build failed.')

  console.log(`Node ${process.versions.node}, ${availableParallelism()} cores, ${cpus()[0]?.model}\n`)
  console.log('| Work | Measured | Target | Holds |\n| --- | --- | --- | --- |')
  for (const name of wanted.length > 0 ? wanted : names) {
    const file = pathToFileURL(resolve('bench', name + SUFFIX)).href
    const { measure } = (await import(file)) as { measure: () => Promise<Row[]> }
    for (const { work, measured, target, holds } of await measure()) {
      console.log(`| ${work} | ${measured} | ${target} | ${holds ? 'yes' : '**no**'} |`)
      if (!holds) process.exitCode = 1
    }
  }
}

void runBenchmarks(process.argv.slice(2))
