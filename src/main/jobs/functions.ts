import { runLive } from '../../core/functions/live'
import { readManifest } from '../../core/functions/manifest'
import { byTicks, listFields } from '../../core/functions/payload'
import { planLocalRun } from '../../core/functions/plan'
import { sampleFolder } from '../../core/functions/sample'
import { readText } from '../../core/input/read'
import type { functionsCalls } from '../../shared/contract/functions'
import type { FileRef } from '../../shared/contract/shell'
import { MEGABYTE } from '../../shared/limits'
import type { JobContext, Jobs } from '../ipc/handlers'

function folderOf(folder: FileRef | undefined, { runtime, pathOf }: JobContext): Promise<string> {
  return folder ? pathOf(folder) : sampleFolder(runtime.home)
}

export const functionsJobs: Jobs<typeof functionsCalls> = {
  'functions.fields': listFields,

  async 'functions.describe'(folder, context) {
    const { name, handler, timeoutSeconds, file } = await readManifest(await folderOf(folder, context))
    const source = await readText(file, MEGABYTE).then(
      ({ text }) => text,
      () => '// This file cannot be shown here. It can still be run.',
    )
    return { name, handler, timeoutSeconds, source }
  },

  'functions.runLive': ({ ticks, ...run }, { runtime, work }) =>
    runLive({ ...run, choose: byTicks(ticks) }, runtime, work),

  async 'functions.plan'({ folder, text, ticks }, context) {
    const run = { folder: await folderOf(folder, context), text, choose: byTicks(ticks) }
    return planLocalRun(run, context.runtime, context.work)
  },
}
