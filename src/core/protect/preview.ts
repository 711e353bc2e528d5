import type { Verdict } from '../../shared/classes'
import type { FieldRow, Preview, PreviewRequest, PreviewResult } from '../../shared/contract/encrypt'
import { toErrorData } from '../../shared/errors'
import { PROVIDER_LABELS } from '../../shared/keys'
import { MAX_INPUT_BYTES, MAX_TOKEN_TEXT_BYTES } from '../../shared/limits'
import { adviceFor } from '../classify/advice'
import { classifyFields } from '../classify/payload'
import { detectFormat } from '../input/detect'
import { checkSize } from '../input/limits'
import { type Field, foldFields } from '../payload/fields'
import { type ParsedPayload, parsePayload } from '../payload/parse'
import { needsService } from '../providers/open-each'
import { openerFor } from '../providers/opener'
import type { Sealer } from '../providers/provider'
import { sealerFor } from '../providers/sealer'
import type { Runtime } from '../runtime'
import { findTokens } from '../tokens/kinds'
import { checkpoint, type Work } from '../work'
import { checkRole, type Chosen, requireFields, selectedValues } from './choose'
import { decryptValues, parseForTokens } from './decrypt'
import { encryptValues, needsSealer } from './encrypt'
import { oneWayFor } from './one-way'
import { pendingWork } from './pending'
import { spansOf } from './spans'

const MAX_LISTED_FAILURES = 200

/** All that the Encrypt screen shows for one text and one choice of fields. A fault gives no output. */
export async function preview(request: PreviewRequest, runtime: Runtime, work: Work): Promise<Preview> {
  const decrypting = request.direction === 'decrypt'
  const shown: Preview = {
    format: request.format ?? detectFormat(request.text, request.fileName).format,
    fields: [],
    matches: [],
  }
  try {
    checkSize(request.text, decrypting ? MAX_TOKEN_TEXT_BYTES : MAX_INPUT_BYTES)
    work.report({ stage: 'Reading' })
    const payload = await (decrypting ? parseForTokens : parsePayload)(request)
    await checkpoint(work, { stage: 'Classifying' })
    const fields = payload.format === 'text' && decrypting ? [] : foldFields(payload)
    const verdicts = classifyFields(fields)
    shown.format = payload.format
    shown.fields = toRows(fields, verdicts)

    if (decrypting) shown.result = await decrypted(request, payload, fields, runtime, work)
    else {
      requireFields(payload, request.format !== undefined)
      const chosen = await choose(request, payload, fields, shown, runtime)
      const sealer = needsSealer(chosen)
        ? await sealerFor(runtime, request.provider, { ...request, mayFallBack: true })
        : undefined
      if (sealer) markKept(shown.fields, fields, chosen, sealer)
      shown.pending = pendingWork(request, chosen, sealer)
      if (shown.pending) return shown
      const { text, edits, notices, encrypted, oneWay, provider, fallback, throttled } = await encryptValues(
        payload,
        chosen,
        sealer,
        work,
      )
      const changed = Object.values(oneWay).reduce((sum, count) => sum + count, encrypted)
      shown.result = {
        text,
        notices,
        spans: spansOf(edits, fields),
        changed,
        failed: 0,
        failures: [],
        provider,
        fallback,
        throttled,
      }
    }
  } catch (error) {
    if (work.signal.aborted) throw error
    shown.error = toErrorData(error)
  }
  return shown
}

async function decrypted(
  { asked }: PreviewRequest,
  payload: ParsedPayload,
  fields: readonly Field[],
  runtime: Runtime,
  work: Work,
): Promise<PreviewResult> {
  let throttled = false
  const opener = openerFor(runtime, { offline: !asked, onThrottled: () => (throttled = true) })
  const { text, edits, notices, decrypted: changed, failures } = await decryptValues(payload, opener, work)
  const failed = failures.filter(({ code }) => code !== 'key/needs-service')
  const held = failures.filter(({ code }) => code === 'key/needs-service')
  const messages = new Set(held.map(({ message }) => message))
  const services = Object.values(PROVIDER_LABELS).filter((name) => messages.has(needsService(name).message))
  return {
    text,
    notices,
    spans: spansOf(edits, fields),
    changed,
    failed: failed.length,
    failures: failed.slice(0, MAX_LISTED_FAILURES),
    throttled,
    waiting: held.length > 0 ? { tokens: held.length, services } : undefined,
  }
}

/** Ticks, then selectors. Fills in each row's count and each selector's matches, even where a selector fails. */
async function choose(
  request: PreviewRequest,
  payload: ParsedPayload,
  fields: readonly Field[],
  shown: Preview,
  runtime: Runtime,
): Promise<Chosen> {
  const choices = new Map(request.choices.map((choice) => [choice.path, choice]))
  const chosen: Chosen = new Map()
  for (const [index, field] of fields.entries()) {
    const choice = choices.get(field.path)
    const sensitive = shown.fields[index]?.verdict?.class !== 'safe' && !field.leaves[0]?.structural
    if (!(choice?.ticked ?? sensitive)) continue
    const oneWay = choice?.action && oneWayFor(runtime, choice.action, choice)
    const protection = { role: choice?.role ?? request.role, oneWay }
    for (const leaf of field.leaves) chosen.set(leaf, protection)
  }

  let fault: unknown
  const bySelector = new Set<unknown>()
  for (const selector of request.selectors) {
    const leaves = await selectedValues(payload, selector).catch((error: unknown) => {
      fault ??= error
      return []
    })
    shown.matches.push(leaves.length)
    for (const leaf of leaves) {
      bySelector.add(leaf)
      if (!chosen.has(leaf)) chosen.set(leaf, { role: request.role })
    }
  }

  for (const [index, { leaves }] of fields.entries()) {
    Object.assign(shown.fields[index] ?? {}, {
      chosen: leaves.filter((leaf) => chosen.has(leaf)).length,
      bySelector: leaves.some((leaf) => bySelector.has(leaf)),
    })
  }
  if (fault) throw fault
  for (const role of new Set([request.role, ...request.choices.map((choice) => choice.role)])) checkRole(role)
  return chosen
}

/** Another provider's token is a value like any other, and is encrypted again. */
function markKept(rows: FieldRow[], fields: readonly Field[], chosen: Chosen, sealer: Sealer): void {
  for (const [index, row] of rows.entries()) {
    if (row.tokens === 0) continue
    row.kept = fields[index]?.leaves.every(
      (leaf) => leaf.type === 'null' || !chosen.has(leaf) || sealer.isSealed(leaf.text),
    )
  }
}

function toRows(fields: readonly Field[], verdicts: ReadonlyMap<Field, Verdict>): FieldRow[] {
  const depths = new Map<Field | undefined, number>()
  return fields.map((field) => {
    const depth = (depths.get(field.parent) ?? -1) + 1
    depths.set(field, depth)
    const verdict = verdicts.get(field)
    return {
      path: field.path,
      label: field.label,
      depth,
      values: field.leaves.length,
      nulls: field.leaves.filter((leaf) => leaf.type === 'null').length,
      tokens: field.leaves.filter((leaf) => findTokens(leaf.text).length > 0).length,
      chosen: 0,
      bySelector: false,
      verdict,
      advice: verdict && adviceFor(verdict),
    }
  })
}
