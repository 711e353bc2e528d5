import fc from 'fast-check'
import { expect, test } from 'vitest'
import { pathGlob, requestGlob } from './assumptions'
import { contains, intersects } from './glob'

test.each([
  ['/users/*', '/users/42', true],
  ['/users/*', '/users/42/cards', false],
  ['/users/*', '/users/', false],
  ['/users/**', '/users/42/cards', true],
  ['/users/**', '/users', false],
  ['/**', '/', true],
  ['/a/*.json', '/a/b.json', true],
  ['/checkout', '/checkout/', false],
  ['/checkout', '/Checkout', false],
  ['/checkout', '/check%6fut', true],
  ['/café', '/caf%c3%a9', true],
  ['/a/b', '/a%2Fb', false],
  ['/a.b', '/axb', false],
  ['/a/b', '/a/*', false],
])('%s against %s is %s', (route, path, expected) => {
  expect(contains(pathGlob(route), requestGlob(path))).toBe(expected)
})

test('many wildcards do not make matching exponential', () => {
  expect(contains(pathGlob(`${'/**a'.repeat(200)}b`), requestGlob('/a'.repeat(2000)))).toBe(false)
})

const pattern = fc
  .array(fc.constantFrom('a', 'b', '/', '/*/', '*a', '/**a', '**/'), { maxLength: 2 })
  .map((parts) => `/${parts.join('')}`)
const asRegExp = (glob) =>
  new RegExp(`^${glob.replace(/\*+/g, (stars) => (stars === '*' ? '[^/]+' : '.*'))}$`)
const PATHS = ['/']
for (const path of PATHS) if (path.length < 8) PATHS.push(`${path}a`, `${path}b`, `${path}/`)

test('agrees with regular expressions on every short path', () => {
  fc.assert(
    fc.property(pattern, pattern, (a, b) => {
      const [inA, inB] = [a, b].map(asRegExp)
      const ofB = PATHS.filter((path) => inB.test(path))
      expect(PATHS.filter((path) => contains(pathGlob(b), requestGlob(path)))).toEqual(ofB)
      expect(contains(pathGlob(a), pathGlob(b)) && !ofB.every((path) => inA.test(path))).toBe(false)
      expect(!intersects(pathGlob(a), pathGlob(b)) && ofB.some((path) => inA.test(path))).toBe(false)
    }),
    { numRuns: 60 },
  )
})
