import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import manifest from '../../package.json'

const KEYTAR = '@github/keytar'

/**
 * Copies what the app runs on, and nothing else, into a folder with a manifest of its own: the npm package needs
 * `electron` among its dependencies, and electron-builder refuses it there.
 */
export function stageApp(folder: string): void {
  rmSync(folder, { recursive: true, force: true })
  mkdirSync(folder, { recursive: true })
  const keytarParts = ['package.json', 'LICENSE.md', 'lib', `prebuilds/${process.platform}-${process.arch}`]
  const parts = [
    'LICENSE',
    'out/main',
    'out/preload',
    'out/renderer',
    ...keytarParts.map((part) => `node_modules/${KEYTAR}/${part}`),
  ]
  for (const part of parts) cpSync(part, join(folder, part), { recursive: true, dereference: true })

  const { name, productName, version, description, license, main } = manifest
  writeFileSync(
    join(folder, 'package.json'),
    JSON.stringify({
      name,
      productName,
      version,
      description,
      license,
      main,
      author: 'The Sealbench authors',
    }),
  )
}
