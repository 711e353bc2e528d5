import { basename, dirname } from 'node:path'
import { plural } from '../../shared/wording'
import type { Finding } from './model'

const KEY_FILE = /-(?:rsa-(?:local|restricted)-private\.pem|(?:aes|salt)-(?:local|restricted)\.key)$/

/** django-crypto-fields key folders among files that git does not ignore. The keys are never opened. */
export function exposedKeyFolders(files: readonly string[]): Finding[] {
  const folders = new Map<string, string[]>()
  for (const file of files.filter((path) => KEY_FILE.test(basename(path)))) {
    const keys = folders.get(dirname(file)) ?? []
    folders.set(dirname(file), keys)
    keys.push(file)
  }
  return [...folders].map(([folder, keys]) => ({
    code: 'exposed-keys',
    message: `The django-crypto-fields key folder ${folder} holds ${plural(keys.length, 'secret key file')} that git does not ignore.`,
    hint: 'Move the folder out of the repository, or add it to .gitignore. If it was ever committed, make new keys and encrypt the data again.',
    origin: { file: keys[0] ?? folder, start: 0, end: 0, line: 1, column: 1 },
  }))
}
