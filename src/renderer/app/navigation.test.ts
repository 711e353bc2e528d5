import { expect, test } from 'vitest'
import { openScreen, useNavigation } from './navigation'

test('work handed to a screen waits for it, and goes to no other', () => {
  const handoff = { kind: 'text', text: '{}', name: 'a.json' } as const
  openScreen('relays', handoff)
  openScreen('relays')
  expect(useNavigation.getState().handoff).toBe(handoff)
  openScreen('audit')
  expect(useNavigation.getState().handoff).toBeUndefined()
})
