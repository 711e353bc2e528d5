import { createHash } from 'node:crypto'
import type { Evidence } from '../../core/relay/evidence/model'
import type { PackedEvidence } from '../../shared/contract/relay'

let recent = new Map<string, Evidence>()

/** Equal evidence has an equal id, so more traffic of the same shape starts no new check. */
export function pack(evidence: Evidence): PackedEvidence {
  const json = JSON.stringify(evidence)
  return { id: createHash('sha256').update(json).digest('hex'), json }
}

/** The same evidence comes with every key press, so the last of it is kept parsed. */
export function unpack(packed: readonly PackedEvidence[]): Evidence[] {
  recent = new Map(packed.map(({ id, json }) => [id, recent.get(id) ?? (JSON.parse(json) as Evidence)]))
  return [...recent.values()]
}
