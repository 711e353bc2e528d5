import type { Pending, PreviewRequest } from '../../shared/contract/encrypt'
import { plural } from '../../shared/wording'
import type { Sealer } from '../providers/provider'
import type { Chosen } from './choose'

/** More than this, and a key press would be answered seconds later. */
const SLOW_VALUES_UNASKED = 2

/** What a preview has to wait for. It runs on every key press, and must not call a service each time. */
export function pendingWork(
  { asked, evervaultWay, appKey }: PreviewRequest,
  chosen: Chosen,
  sealer: Sealer | undefined,
): Pending | undefined {
  let toSeal = 0
  let slow = 0
  for (const [leaf, { oneWay }] of chosen) {
    if (leaf.type === 'null') continue
    if (oneWay?.slow) slow++
    else if (!oneWay && sealer?.provider !== 'sandbox' && !sealer?.isSealed(leaf.text)) toSeal++
  }
  const provider = toSeal > 0 ? sealer?.provider : undefined
  if (provider === 'evervault' && evervaultWay !== 'api' && !appKey)
    return {
      title: 'Fetching the app’s public key…',
      hint: 'Your values are encrypted on this machine, and never sent.',
    }
  if (asked) return undefined

  const title = `${plural(toSeal, 'value')} to encrypt.`
  if (provider === 'evervault' && evervaultWay === 'api')
    return {
      title,
      hint: 'The ticked values, and nothing else, are sent to Evervault.',
      action: 'Send to Evervault',
    }
  if (provider === 'aws')
    return {
      title,
      hint: 'Each takes one request to KMS for a data key. The values stay on this machine.',
      action: 'Encrypt with AWS KMS',
    }
  if (slow <= SLOW_VALUES_UNASKED) return undefined
  return {
    title: `${plural(slow, 'value')} to hash.`,
    hint: 'Argon2 is slow on purpose: expect a few values a second.',
    action: 'Hash the values',
  }
}
