import type { ScalarType } from '../../shared/payload'
import { ROLE_PATTERN, ROLE_RULE } from '../../shared/tokens'
import { evervaultSealer } from '../tokens/evervault/seal'

export interface FunctionContext {
  /** Objects and lists keep their shape, and each string, number and boolean in them becomes a sandbox token. */
  encrypt(value: unknown, role?: string): Promise<unknown>
}

/** A handler's second parameter. Encrypting needs only the public key. */
export async function contextFor(publicKey: Buffer): Promise<FunctionContext> {
  const seal = await evervaultSealer(publicKey, { debug: true })
  return {
    async encrypt(value, role) {
      if (value === undefined || value === null) throw new TypeError('context.encrypt needs a value.')
      if (value instanceof Uint8Array) throw new TypeError('context.encrypt takes no files in a local run.')
      if (role !== undefined && !ROLE_PATTERN.test(role)) throw new TypeError(ROLE_RULE)
      // By way of JSON, as the result goes, so that nothing which would reach it is left in clear.
      return JSON.parse(JSON.stringify(value), (_, item: string | number | boolean | object | null) =>
        typeof item === 'object'
          ? item
          : seal([{ type: typeof item as ScalarType, text: String(item), role }])[0],
      ) as unknown
    },
  }
}
