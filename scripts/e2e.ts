import { runWithDesktop } from './desktop-session'
import { resolvePackage } from './run'

process.exit(
  runWithDesktop([resolvePackage('@playwright/test/cli'), 'test', ...process.argv.slice(2)]) ? 0 : 1,
)
