import { structuredPatch } from 'diff'
import { EvervaultClient } from '../../core/evervault/client'
import { evervaultCredentials } from '../../core/keys/held'
import { deployRelay, listRelays, planDeploy, pullRelay } from '../../core/relay/deploy'
import type { Runtime } from '../../core/runtime'
import type { relayCalls } from '../../shared/contract/relay'
import { SealbenchError } from '../../shared/errors'
import type { Jobs } from '../ipc/handlers'

const DIFF_LIMIT_MS = 2000

async function connect(runtime: Runtime): Promise<{ app: string; client: EvervaultClient }> {
  const credentials = await evervaultCredentials(runtime)
  return { app: credentials.appId, client: new EvervaultClient(credentials, runtime.fetch) }
}

function unifiedDiff(before: string, after: string): string {
  const patch = structuredPatch('live', 'relay.json', before, after, '', '', { timeout: DIFF_LIMIT_MS })
  if (patch) return patch.hunks.flatMap(({ newStart, lines }) => [`@@ line ${newStart}`, ...lines]).join('\n')
  // Too unlike to align in time.
  return before.replace(/^(?=.)/gm, '-') + after.replace(/^(?=.)/gm, '+')
}

type LiveCall = `relay.${'list' | 'pull' | 'delete' | 'plan' | 'deploy'}`

export const liveJobs: Pick<Jobs<typeof relayCalls>, LiveCall> = {
  async 'relay.list'(_, { runtime, work }) {
    const { app, client } = await connect(runtime)
    return { app, relays: await listRelays(client, work) }
  },

  'relay.pull': async (id, { runtime, work }) => pullRelay((await connect(runtime)).client, id, work),

  'relay.delete': async (id, { runtime, work }) => (await connect(runtime)).client.deleteRelay(id, work),

  async 'relay.plan'(text, { runtime, work }) {
    const { app, client } = await connect(runtime)
    const plan = await planDeploy(client, text, work)
    return { app, plan, diff: unifiedDiff(plan.before, plan.after) }
  },

  async 'relay.deploy'({ text, app: reviewed, review }, { runtime, work }) {
    const { app, client } = await connect(runtime)
    if (app === reviewed) return deployRelay(client, text, review, work)
    throw new SealbenchError(
      'service/changed-since-review',
      `The active app is now ${app}, not ${reviewed}. Nothing was deployed.`,
    )
  },
}
