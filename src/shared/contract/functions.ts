import { z } from 'zod'
import type { DataClass } from '../classes'
import type { FunctionRun, LocalFunction, LocalPlan } from '../functions'
import { inMain, inWorker } from './call'
import { fileRefSchema } from './shell'

const payloadSchema = z.object({
  text: z.string(),
  /** What the user ticked or unticked, by path. Any other field is encrypted when it is sensitive. */
  ticks: z.array(z.tuple([z.string(), z.boolean()])),
})

/** Without a folder, the bundled sample is meant. */
const localRunSchema = payloadSchema.extend({ folder: fileRefSchema.optional() })

/** A row of the field tree. Rows come depth first, and only those with values have a class. */
export interface PayloadField {
  path: string
  label: string
  depth: number
  class?: DataClass
}

export const functionsCalls = {
  'functions.fields': inWorker(z.string()).returns<PayloadField[]>(),
  'functions.describe': inWorker(fileRefSchema.optional()).returns<LocalFunction & { source: string }>(),
  'functions.runLive': inWorker(
    payloadSchema.extend({ name: z.string(), async: z.boolean() }),
  ).returns<FunctionRun>(),
  /** Only the main thread can start a process, so it has a worker make the plan. */
  'functions.runLocal': inMain(localRunSchema).returns<FunctionRun>(),
  'functions.plan': inWorker(localRunSchema).returns<LocalPlan>(),
}
