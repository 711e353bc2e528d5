import { join } from 'node:path'
import { hasDisplay } from '../src/core/desktop'
import { ensureElectron } from './electron-runtime'
import { CACHE } from './fallback-runtime'
import { announce, fail, run, runScript } from './run'
import { ELECTRON_LIBRARIES, ensureDebianPackages } from './system-packages'

const SAMPLE = 'resources/samples/checkout.json'

function sealbench(parameters: readonly string[], env: Record<string, string> = {}): never {
  process.exit(
    run(process.execPath, ['out/cli/sealbench.js', ...parameters], { env: { ...process.env, ...env } })
      ? 0
      : 1,
  )
}

console.error('Building…')
if (!runScript('build')) fail('The build failed.')

if (!hasDisplay()) {
  announce([
    'There is no display, so the window cannot open.',
    'Here is the sample through the command line instead:',
    `node out/cli/sealbench.js encrypt ${SAMPLE}`,
  ])
  sealbench(['encrypt', SAMPLE])
}

ensureDebianPackages(ELECTRON_LIBRARIES)
const { env, fallback } = ensureElectron()
// An old runtime is kept away from the real keychain and settings.
const isolation = { SEALBENCH_KEYCHAIN: 'off', SEALBENCH_HOME: join(CACHE, 'fallback-home') }
sealbench(process.argv.slice(2), fallback ? { ...env, ...isolation } : env)
