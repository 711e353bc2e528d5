import type { TextKind } from '../kind'
import { matchAt, segment } from '../parts'

const API_KEY = /ev:key:[\w+/=:.-]{12}[\w+/=:.-]*/y

/** Nothing after the prefix is ever repeated: not in facts, not in segments. */
export const apiKeyKind: TextKind = {
  id: 'evervault-api-key',
  start: 'ev:key:',
  read(text, start) {
    const token = matchAt(API_KEY, text, start)?.[0]
    return token === undefined
      ? undefined
      : { kind: 'evervault-api-key', token, start, end: start + token.length }
  },
  facts: () => ({ leakedSecret: true, masked: 'ev:key:••••••••' }),
  explain: () => ({
    segments: [
      ...segment('ev:key', 'API key', 'Not ciphertext, but a credential for an Evervault app.'),
      ...segment('••••••••', 'secret, masked', 'Revoke it in the Evervault dashboard, and make a new one.'),
    ],
    givesAway: [
      'This is a leaked secret. Whoever has it can do all that the key may do, which can include decrypting.',
    ],
  }),
}
