import { join, resolve } from 'node:path'
import { build } from 'electron-builder'
import { builderConfig } from './config'
import { stageApp } from './stage'

export interface PackageOptions {
  folder: string
  installers: boolean
  standIn?: string
}

/** Packages the built app, and returns the folder that holds the result. */
export async function packageApp({ folder, installers, standIn }: PackageOptions): Promise<string> {
  if (installers && standIn) {
    throw new Error('Installers are built only on the official Electron, and this is a stand-in runtime.')
  }
  const app = resolve(folder, 'staged')
  const output = join(resolve(folder), standIn ? 'not-for-release' : 'release')
  stageApp(app)
  await build({ projectDir: app, dir: !installers, config: builderConfig({ app, output, standIn }) })
  return output
}
