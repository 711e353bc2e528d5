import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { saved, scratch } from './inputs'
import { CLI, runNode } from './processes'

export function sandboxTokens(count: number): string[] {
  const values = Array.from({ length: count }, (_, index) => `person${index}@example.com`)
  const output = join(scratch, 'tokens.json')
  runNode([CLI, 'encrypt', saved('plain.json', JSON.stringify(values)), '--all'], output)
  return JSON.parse(readFileSync(output, 'utf8')) as string[]
}
