import { loadAcceptances } from '../../../core/relay/acceptances'
import { MAX_RELAY_BYTES, parseRelayText } from '../../../core/relay/document'
import type { Evidence } from '../../../core/relay/evidence/model'
import type { EvidenceSource } from '../../../core/relay/evidence/read'
import { filesBeside } from '../../../core/schema/beside'
import type { Acceptance } from '../../../shared/relay-check'
import { type Input, readInput } from '../../input'
import { inFile } from './files'

export function readRelayFile(file: string): Promise<Input> {
  return inFile(file, async () => {
    const input = await readInput(file, MAX_RELAY_BYTES)
    parseRelayText(input.text)
    return input
  })
}

export async function readSource(file: string): Promise<EvidenceSource> {
  const { text, fileName } = await readInput(file)
  return { text, fileName, readFile: fileName === undefined ? undefined : filesBeside(fileName) }
}

export async function readAllEvidence(files: readonly string[] = []): Promise<Evidence[]> {
  const evidence: Evidence[] = []
  for (const file of files) {
    const { readEvidence } = await import('../../../core/relay/evidence/read')
    evidence.push(await inFile(file, async () => readEvidence(await readSource(file))))
  }
  return evidence
}

export async function acceptancesBeside(file: string): Promise<Acceptance[]> {
  return file === '-' ? [] : loadAcceptances(file)
}
