import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { dependencies } from '../package.json'
import { run } from './run'

/** Fetches what an install of Sealbench itself needs, so that the tests of that install can run offline. */
export function cacheOwnDependencies(): void {
  const folder = mkdtempSync(join(tmpdir(), 'sealbench-cache-'))
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ dependencies }))
  run('npm', ['install', '--prefer-offline', '--ignore-scripts', '--no-audit', '--no-fund', '--silent'], {
    cwd: folder,
  })
  rmSync(folder, { recursive: true })
}
