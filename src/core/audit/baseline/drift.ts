import { relative, resolve } from 'node:path'
import type { Change, Drift } from '../../../shared/audit'
import { type Audit, type AuditedField, fileNamer, withSlashes } from '../model'
import { type Baseline, type BaselineField, type BaselineModel, NO_FILE } from './format'
import { fieldPool, matchModels } from './match'
import { entryOf, modelFingerprint } from './record'

const ASPECTS: Record<string, (field: BaselineField) => string> = {
  type: ({ type, nullable }) => (nullable ? `${type} (nullable)` : type),
  class: (field) => field.override?.class ?? field.class,
  protection: ({ protection }) => protection ?? 'none',
}

/** How an audit, with its overrides already applied, differs from a baseline. */
export function driftFrom(audit: Audit, baseline: Baseline): Drift {
  const { entries, removed } = matchModels(audit, baseline)
  const nameOf = fileNamer(audit)
  const drift: Drift = { changes: [], models: [], unreadable: [] }
  const noteRemoved = ({ name }: BaselineModel, fields: BaselineField[], file: string): void => {
    for (const field of fields.filter(({ absent }) => !absent)) {
      const path = name ? `${name}.${field.path}` : field.path
      const was = field.override?.class ?? field.class
      drift.changes.push({ change: 'removed', path, file, class: was, differences: [], newlyExposed: false })
    }
  }

  audit.models.forEach(({ model, fields }, index) => {
    const entry = entries[index]
    const file = nameOf(model.origin.file)
    const saved = fieldPool(entry)
    for (const field of fields) {
      const now = entryOf(field)
      const change = changeOf(field, file, now, saved.take(now.path))
      if (change) drift.changes.push(change)
    }
    if (!entry) return
    noteRemoved(entry, saved.rest(), file)
    const after = modelFingerprint(model)
    if (after !== entry.fingerprint)
      drift.models.push({ name: model.name, file, before: entry.fingerprint, after })
  })

  const unread = new Set(audit.warnings.map(({ file }) => resolve(file)))
  for (const { file } of audit.files) unread.delete(resolve(file))
  for (const entry of removed) {
    const file = entry.file === NO_FILE ? '' : withSlashes(relative(audit.root ?? '.', entry.file))
    if (!unread.has(entry.file)) noteRemoved(entry, entry.fields, file)
    else if (!drift.unreadable.includes(file)) drift.unreadable.push(file)
  }
  return drift
}

function changeOf(
  field: AuditedField,
  file: string,
  now: BaselineField,
  before?: BaselineField,
): Change | undefined {
  const added = !before || before.absent === true
  const newlyExposed = now.exposed === true && (added || !before.exposed)
  const differences = added
    ? []
    : Object.entries(ASPECTS)
        .filter(([, of]) => of(before) !== of(now))
        .map(([aspect, of]) => `${aspect} was ${of(before)}, is ${of(now)}`)
  if (!added && !newlyExposed && differences.length === 0) return undefined
  return {
    change: added ? 'added' : 'changed',
    path: field.path,
    file,
    class: field.class,
    differences,
    newlyExposed,
  }
}
