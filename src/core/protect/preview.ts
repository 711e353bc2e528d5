import type { Verdict } from '../../shared/classes'
import type { FieldRow, Preview, PreviewRequest } from '../../shared/contract/encrypt'
import { toErrorData } from '../../shared/errors'
import { MAX_INPUT_BYTES, MAX_TOKEN_TEXT_BYTES } from '../../shared/limits'
import { adviceFor } from '../classify/advice'
import { classifyFields } from '../classify/payload'
import { detectFormat } from '../input/detect'
import { checkSize } from '../input/limits'
import { type Field, foldFields } from '../payload/fields'
import { type ParsedPayload, parsePayload } from '../payload/parse'
import { sandboxOpener, sandboxSealer } from '../providers/sandbox'
import type { Runtime } from '../runtime'
import { findTokens } from '../tokens/kinds'
import { checkpoint, type Work } from '../work'
import { checkRole, type Chosen, requireFields, selectedValues } from './choose'
import { decryptValues, parseForTokens } from './decrypt'
import { encryptValues } from './encrypt'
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

    if (decrypting) {
      const { text, edits, notices, decrypted, failures } = await decryptValues(
        payload,
        sandboxOpener(runtime),
        work,
      )
      const listed = failures.slice(0, MAX_LISTED_FAILURES)
      shown.result = {
        text,
        notices,
        spans: spansOf(edits, fields),
        changed: decrypted,
        failed: failures.length,
        failures: listed,
      }
    } else {
      requireFields(payload, request.format !== undefined)
      const chosen = await choose(request, payload, fields, shown)
      const { text, edits, notices, encrypted, provider } = await encryptValues(
        payload,
        chosen,
        await sandboxSealer(runtime),
        work,
      )
      shown.result = {
        text,
        notices,
        spans: spansOf(edits, fields),
        changed: encrypted,
        failed: 0,
        failures: [],
        provider,
      }
    }
  } catch (error) {
    if (work.signal.aborted) throw error
    shown.error = toErrorData(error)
  }
  return shown
}

/** Ticks, then selectors. Fills in each row's count and each selector's matches, even where a selector fails. */
async function choose(
  request: PreviewRequest,
  payload: ParsedPayload,
  fields: readonly Field[],
  shown: Preview,
): Promise<Chosen> {
  const choices = new Map(request.choices.map((choice) => [choice.path, choice]))
  const chosen: Chosen = new Map()
  for (const [index, field] of fields.entries()) {
    const choice = choices.get(field.path)
    const sensitive = shown.fields[index]?.verdict?.class !== 'safe' && !field.leaves[0]?.structural
    if (!(choice?.ticked ?? sensitive)) continue
    const protection = { role: choice?.role ?? request.role }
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
