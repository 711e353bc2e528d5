import type { Outcome, PcrRow } from '../../shared/attestation'

/** Lower-case hex by index. An expected set may be partial, and is never empty. */
export type PcrSet = ReadonlyMap<number, string>

const MEANINGS = new Map([
  [0, 'The whole image: kernel, command line and application.'],
  [1, 'The kernel and its bootstrap. Different applications can share it.'],
  [2, 'The application.'],
  [3, 'The IAM role of the parent instance.'],
  [4, 'The id of the parent instance.'],
  [8, 'The certificate that signed the image. It names the signer, not the code.'],
])

function meaningOf(index: number): string {
  return MEANINGS.get(index) ?? (index < 16 ? 'Not used.' : 'Set by the application.')
}

/** In debug mode the operator can read the enclave's console, and AWS zeroes the image's measurements. */
export function isDebugMode(actual: PcrSet): boolean {
  return /^0+$/.test(actual.get(0) ?? '')
}

/** One matching set is enough, and within a set only the values given are compared. */
export function checkPcrs(actual: PcrSet, sets: readonly PcrSet[]): { outcome: Outcome; rows: PcrRow[] } {
  const [nearest] = sets
    .map((set, position) => ({
      set,
      position,
      wrong: indexesOf(set).filter((index) => set.get(index) !== actual.get(index)),
    }))
    .filter(({ set }) => set.size > 0)
    .sort((a, b) => a.wrong.length / a.set.size - b.wrong.length / b.set.size)
  const rows = indexesOf(new Map([...actual, ...(nearest?.set ?? [])])).map((index) => ({
    index,
    value: actual.get(index) ?? null,
    meaning: meaningOf(index),
    expected: nearest?.set.get(index) ?? null,
  }))
  if (!nearest) {
    const detail = 'No PCRs were expected, so this could be any code in any enclave.'
    return { rows, outcome: { status: 'not-checked', detail } }
  }

  const { set, position, wrong } = nearest
  const which = sets.length > 1 ? `set ${position + 1} of ${sets.length}` : undefined
  if (wrong.length === 0) {
    const names = indexesOf(set).map((index) => `PCR${index}`)
    const detail = `${names.join(', ')} ${set.size > 1 ? 'are' : 'is'} as expected${which ? ` in ${which}` : ''}.`
    return { rows, outcome: { status: 'passed', detail } }
  }
  const faults = wrong.map((index) => mismatch(index, actual.get(index), set.get(index) ?? '')).join('; ')
  const detail = which ? `No set matches. In the nearest, ${which}, ${faults}.` : `${faults}.`
  return { rows, outcome: { status: 'failed', detail } }
}

function indexesOf(set: PcrSet): number[] {
  return [...set.keys()].sort((a, b) => a - b)
}

function mismatch(index: number, value: string | undefined, expected: string): string {
  if (value === undefined) return `PCR${index} is not in the document`
  if (value.length === expected.length) return `PCR${index} differs`
  return `PCR${index} has ${value.length} digits, and the value expected has ${expected.length}`
}
