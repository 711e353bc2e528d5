import { spawnSync, type SpawnSyncOptions } from 'node:child_process'
import { createRequire } from 'node:module'
import { resolve } from 'node:path'

export const resolvePackage = createRequire(resolve('package.json')).resolve

/** Runs a program with its output shown, and says whether it succeeded. */
export function run(program: string, parameters: readonly string[], options: SpawnSyncOptions = {}): boolean {
  // npm is a batch file on Windows, which only a shell can start.
  const shell = process.platform === 'win32' && program === 'npm'
  return spawnSync(program, parameters, { stdio: 'inherit', shell, ...options }).status === 0
}

export function runScript(
  name: string,
  parameters: readonly string[] = [],
  options?: SpawnSyncOptions,
): boolean {
  return run('npm', ['run', '--silent', name, '--', ...parameters], options)
}

export function fail(message: string): never {
  console.error(message)
  process.exit(1)
}

export function announce(lines: readonly string[]): void {
  const rule = '='.repeat(Math.max(...lines.map((line) => line.length)))
  console.error(['', rule, ...lines, rule, ''].join('\n'))
}
