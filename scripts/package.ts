// `npm run package` makes the app as a folder; with `-- --installers`, this system's installers too.
import { ensureElectron } from './electron-runtime'
import { packageApp } from './packaging/build'
import { fail, runScript } from './run'

const standIn = ensureElectron().env.ELECTRON_OVERRIDE_DIST_PATH
if (!runScript('build:app')) fail('The build failed.')
packageApp({ folder: 'dist', installers: process.argv.includes('--installers'), standIn }).then(
  (output) => console.log(`The app is in ${output}.`),
  (error: unknown) => fail(error instanceof Error ? error.message : String(error)),
)
