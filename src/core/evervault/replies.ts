import { z } from 'zod'

/** Evervault documents every field of a reply as optional, and sends some as null. */
const maybe = <Schema extends z.ZodType>(schema: Schema): z.ZodType<z.output<Schema> | undefined> =>
  schema.nullish().transform((value) => value ?? undefined)

export const appKeyReply = z.object({
  ecdhP256Key: z.string(),
  appUuid: maybe(z.string()),
  teamUuid: maybe(z.string()),
})

export const inspectReply = z.object({
  type: maybe(z.string()),
  category: maybe(z.string()),
  /** Milliseconds. */
  encryptedAt: maybe(z.number()),
  role: maybe(z.string()),
  fingerprint: maybe(z.string()),
  /** For a card: `bin`, `lastFour`, and perhaps its brand, funding, country and issuer. */
  metadata: maybe(z.record(z.string(), z.unknown())),
})
export type TokenMetadata = Partial<z.output<typeof inspectReply>>

/** Routes, and keys that are not named here, are passed on as they came. */
export const relayReply = z.looseObject({
  id: z.string(),
  destinationDomain: z.string(),
  evervaultDomain: z.string().optional(),
  routes: z.array(z.unknown()).default([]),
  authentication: z.string().nullish(),
  encryptEmptyStrings: z.boolean().optional(),
})
export type LiveRelay = z.output<typeof relayReply>

export const relayListReply = z.object({ data: z.array(relayReply) })

export const runReply = z.object({
  id: maybe(z.string()),
  status: z.enum(['success', 'failure', 'scheduled']),
  error: maybe(z.object({ message: maybe(z.string()), stack: maybe(z.string()) })),
  createdAt: maybe(z.number()),
})
