import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Sealer } from '../../providers/provider'
import type { ValueToSeal } from '../../tokens/evervault/seal'

/** Seals the values of all requests that arrive in one turn of the event loop together, which costs far less. */
export function pooled(sealer: Sealer): Sealer {
  let pool: { values: (readonly ValueToSeal[])[]; count: number; tokens: Promise<string[]> } | undefined
  return {
    ...sealer,
    async seal(values, work) {
      const groups = pool?.values ?? []
      pool ??= {
        values: groups,
        count: 0,
        tokens: nextTurn().then(() => {
          pool = undefined
          return sealer.seal(groups.flat(), work)
        }),
      }
      const from = pool.count
      groups.push(values)
      pool.count += values.length
      return (await pool.tokens).slice(from, from + values.length)
    },
  }
}
