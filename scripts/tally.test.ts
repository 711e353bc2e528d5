import { expect, test } from 'vitest'
import { judge, summary } from './tally'

const OUTCOMES = [
  { title: 'runs', status: 'passed' },
  { title: 'needs Python', status: 'skipped' },
  { title: 'reads real files [needs ../shared]', status: 'skipped' },
]

test.each([
  [{ ci: false, sharedIsAbsent: false }, '1 passed, 0 failed'],
  [{ ci: true, sharedIsAbsent: true }, '1 passed, 1 failed'],
  [{ ci: true, sharedIsAbsent: false }, '1 passed, 2 failed'],
])('skips under %j', (conditions, line) => {
  expect(summary(judge(OUTCOMES, conditions))).toBe(line)
})
