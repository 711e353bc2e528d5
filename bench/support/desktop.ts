import { writeFileSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { runWithDesktop } from '../../scripts/desktop-session'
import { resolvePackage } from '../../scripts/run'
import type { Row } from '../measure'
import { scratch } from './inputs'

/** Runs a script where it can open windows. The script ends by calling `handBack`. */
export async function measureOnDesktop(script: string): Promise<Row[]> {
  const report = join(scratch, 'rows.json')
  if (!runWithDesktop([resolvePackage('tsx/cli'), script, report])) throw new Error(`${script} failed.`)
  return JSON.parse(await readFile(report, 'utf8')) as Row[]
}

export function handBack(rows: readonly Row[]): void {
  writeFileSync(process.argv[2] ?? '', JSON.stringify(rows))
}
