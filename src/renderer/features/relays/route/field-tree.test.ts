import { expect, it } from 'vitest'
import { fieldTree } from './field-tree'

it('nests fields by their selectors, and leaves form names whole', () => {
  const selections = [
    ['json', '$.items[*].email'],
    ['form', 'card[number]'],
    ['json', "$['a.b']['it\\'s']"],
    ['json', '$.items[*].sku'],
    ['json', '$[*].__proto__'],
  ]
  const rows = fieldTree(selections.map(([type, selector]) => ({ selection: { type, selector } })))
  expect(rows.map(({ depth, label, field }) => ' '.repeat(depth) + label + (field ? ' ✓' : ''))).toEqual([
    'JSON body',
    ' items[*]',
    '  email ✓',
    '  sku ✓',
    " ['a.b']",
    "  ['it\\'s'] ✓",
    ' [*]',
    '  __proto__ ✓',
    'Form',
    ' card[number] ✓',
  ])
})
