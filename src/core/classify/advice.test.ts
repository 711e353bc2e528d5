import { expect, it } from 'vitest'
import { adviceFor } from './advice'
import { classify } from './classify'

const adviceOn = (name, usage = {}) => adviceFor(classify({ name, parents: [] }), usage)

it.each([
  ['email', {}, 'encrypt', undefined],
  ['email', { unique: true }, 'encrypt-and-index', undefined],
  ['ssn', { lookedUp: true }, 'encrypt-and-index', undefined],
  ['card_number', {}, 'encrypt', 'PCI DSS 3.5.1'],
  ['card_number', { indexed: true }, 'encrypt-and-index', 'PCI DSS 3.5.1 and 3.5.1.1'],
  ['password', { indexed: true }, 'hash', undefined],
  ['smtp_password', {}, 'encrypt', undefined],
  ['track_data', {}, 'do-not-store', 'PCI DSS 3.3.1.1'],
  ['cvc', { unique: true }, 'do-not-store', 'PCI DSS 3.3.1.2'],
  ['pin_block', {}, 'do-not-store', 'PCI DSS 3.3.1.3'],
  ['cavv', {}, 'encrypt', undefined],
])('%s used as %j: %s', (name, usage, action, rule) => {
  const advice = adviceOn(name, usage)
  expect([advice.action, advice.rule]).toEqual([action, rule])
})

it('says why equality search needs an index', () => {
  expect(adviceOn('email', { unique: true }).text).toContain('no deterministic mode')
})

it('has nothing to say of a safe field', () => {
  expect(adviceOn('amount', { unique: true })).toBeUndefined()
})
