import { join } from 'node:path'
import manifest from '../../../resources/samples/function/function.toml?raw'
import source from '../../../resources/samples/function/index.js?raw'
import { writeAtomically } from '../store/files'

/** The sample is bundled as text, and a process needs files. They are written anew each time. */
export async function sampleFolder(home: string): Promise<string> {
  const folder = join(home, 'sample-function')
  const files = { 'function.toml': manifest, 'index.js': source, 'package.json': '{ "type": "commonjs" }\n' }
  for (const [name, text] of Object.entries(files))
    await writeAtomically(join(folder, name), text, { private: true })
  return folder
}
