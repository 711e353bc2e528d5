import { flipFuses, FuseV1Options, FuseVersion, getCurrentFuseWire } from '@electron/fuses'

/** Every one is set, because Electron's defaults change between releases. */
const FUSES = new Map([
  [FuseV1Options.RunAsNode, false],
  [FuseV1Options.EnableCookieEncryption, true],
  [FuseV1Options.EnableNodeOptionsEnvironmentVariable, false],
  [FuseV1Options.EnableNodeCliInspectArguments, false],
  [FuseV1Options.EnableEmbeddedAsarIntegrityValidation, true],
  [FuseV1Options.OnlyLoadAppFromAsar, true],
  [FuseV1Options.LoadBrowserProcessSpecificV8Snapshot, false],
  [FuseV1Options.GrantFileProtocolExtraPrivileges, false],
])

const ENABLED = '1'.charCodeAt(0)

/** The state of each of those fuses that the binary has, by name. */
export async function readFuses(executable: string): Promise<Record<string, boolean>> {
  const wire = await getCurrentFuseWire(executable)
  const present = [...FUSES.keys()].filter((fuse) => fuse in wire)
  return Object.fromEntries(present.map((fuse) => [FuseV1Options[fuse], Number(wire[fuse]) === ENABLED]))
}

/** Sets the fuses and reads them back. Only a build that is not for release may lack one. */
export async function setFuses(executable: string, { release }: { release: boolean }): Promise<void> {
  const before = await readFuses(executable)
  const wanted = [...FUSES].filter(([fuse]) => release || FuseV1Options[fuse] in before)
  await flipFuses(executable, {
    version: FuseVersion.V1,
    // Flipping breaks the signature, without which Apple silicon runs nothing.
    resetAdHocDarwinSignature: process.platform === 'darwin',
    ...Object.fromEntries(wanted),
  })
  const after = await readFuses(executable)
  for (const [fuse, on] of wanted) {
    if (after[FuseV1Options[fuse]] !== on) throw new Error(`The fuse ${FuseV1Options[fuse]} did not take.`)
  }
}
