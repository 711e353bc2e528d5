import type { Override, OverrideEdit } from '../../../shared/audit'
import { conclude } from '../judge'
import { type Audit, type AuditedField, fileNamer } from '../model'
import type { Baseline } from './format'
import { fieldPool, matchModels } from './match'
import { pathInModel } from './record'

export function withSavedOverrides(audit: Audit, baseline: Baseline): Audit {
  const { entries } = matchModels(audit, baseline)
  const models = audit.models.map(({ model, fields }, index) => {
    const saved = fieldPool(entries[index])
    return {
      model,
      fields: fields.map((field) =>
        overridden(field, saved.take(pathInModel(field))?.override ?? field.override),
      ),
    }
  })
  return { ...audit, models }
}

export function withEdits(audit: Audit, edits: readonly OverrideEdit[]): Audit {
  if (edits.length === 0) return audit
  const nameOf = fileNamer(audit)
  const byField = new Map(edits.map((edit) => [`${edit.file}\0${edit.path}`, edit]))
  const edited = (field: AuditedField): AuditedField => {
    const edit = byField.get(`${nameOf(field.model.origin.file)}\0${field.path}`)
    if (!edit) return field
    const { override } = edit
    return overridden(field, override && { ...field.override, class: override.class, note: override.note })
  }
  return {
    ...audit,
    models: audit.models.map(({ model, fields }) => ({ model, fields: fields.map(edited) })),
  }
}

function overridden(field: AuditedField, override?: Override): AuditedField {
  return override === field.override ? field : conclude(field, field.verdict, override)
}
