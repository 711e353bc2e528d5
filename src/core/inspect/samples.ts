import log from '../../../resources/samples/mixed-tokens.log.txt?raw'
import table from '../../../resources/samples/half-migrated.psql.txt?raw'
import type { InspectSample } from '../../shared/contract/inspect'
import type { Scalar } from '../../shared/payload'
import { sandboxSealer } from '../providers/sandbox'
import type { Runtime } from '../runtime'
import type { Work } from '../work'

const SAMPLES = { log: { name: 'payments.log', text: log }, table: { name: 'customers.txt', text: table } }
/** `{{role value}}`, with the value in JSON. */
const PLACEHOLDER = /\{\{([a-z]+) ([^}]+)\}\}/g

/** A sample's placeholders are encrypted under this machine's sandbox key, so that there is something to reveal. */
export async function inspectSample(
  runtime: Runtime,
  id: InspectSample,
  work: Work,
): Promise<{ name: string; text: string }> {
  const { name, text } = SAMPLES[id]
  const values = [...text.matchAll(PLACEHOLDER)].map(([, role, json = '']) => {
    const value = JSON.parse(json) as string | number | boolean
    return { type: typeof value as Scalar['type'], text: String(value), role }
  })
  const tokens = (await (await sandboxSealer(runtime)).seal(values, work)).values()
  return { name, text: text.replace(PLACEHOLDER, () => tokens.next().value ?? '') }
}
