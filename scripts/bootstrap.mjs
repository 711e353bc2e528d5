// Installs the project's packages where they are missing or outdated, then runs a TypeScript script.
// Plain JavaScript, because on a fresh clone nothing can run TypeScript yet.
import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'

const STAMP = 'node_modules/.lock-digest'

const [major, minor] = process.versions.node.split('.').map(Number)
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Sealbench needs Node 20.19 or later, and this is ${process.version}.`)
  process.exit(1)
}

const digest = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex')
if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== digest) {
  console.error('Installing packages…')
  // No package needs its install script: the native ones ship their binaries.
  const { status } = spawnSync(
    'npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error',
    { shell: true, stdio: ['ignore', 2, 2] },
  )
  if (status !== 0) process.exit(status ?? 1)
  writeFileSync(STAMP, digest)
}

process.exit(
  spawnSync(process.execPath, ['--import', 'tsx', ...process.argv.slice(2)], { stdio: 'inherit' }).status ??
    1,
)
