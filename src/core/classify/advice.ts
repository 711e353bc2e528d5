import type { Advice, Verdict } from '../../shared/classes'

const BY_KIND: Record<string, Advice> = {
  'card-security-code': {
    action: 'do-not-store',
    text: 'Encrypt it in transit. Do not keep it after authorisation, even encrypted.',
    rule: 'PCI DSS 3.3.1',
  },
  'card-number': {
    action: 'encrypt',
    text: 'Make it unreadable wherever it is stored, logs included.',
    rule: 'PCI DSS 3.5.1',
  },
  password: {
    action: 'hash',
    text: 'Store a login password as a slow hash. Encrypt it only if it must be read back.',
  },
}

export function adviceFor(verdict: Verdict): Advice | undefined {
  if (verdict.class === 'safe') return undefined
  return BY_KIND[verdict.kind] ?? { action: 'encrypt', text: 'Encrypt it wherever it is stored or logged.' }
}
