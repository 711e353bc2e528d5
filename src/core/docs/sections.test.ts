import { expect, it } from 'vitest'
import { passagesOf } from './passages'
import { sectionsOf } from './sections'

it('cuts a page at its headings, with GitHub’s slugs', () => {
  const page =
    '# Title\r\n\r\nOpening.\r\n## What’s `a.b` (PCI)?\r\n```sh\r\n# a comment\r\n```\r\n## Same\r\n## Same\r\n'
  expect(sectionsOf('page', page).map(({ id, heading, markdown }) => [id, heading, markdown])).toEqual([
    ['page', 'Title', 'Opening.'],
    ['page#whats-ab-pci', 'What’s a.b (PCI)?', '```sh\n# a comment\n```'],
    ['page#same', 'Same', ''],
    ['page#same-1', 'Same', ''],
  ])
})

it('reads paragraphs, items, rows and code as plain text', () => {
  const markdown = [
    'Press **Go** or\nsee [`$.a[*]`](x.md#y).\n',
    '- One *item*\n- Two\n',
    '| Flag | Does |\n| --- | --- |\n| `a\\|b` | Either |\n',
    '```sh\nrun **\n```',
  ].join('\n')
  expect(passagesOf(markdown).map((passage) => passage.text)).toEqual([
    'Press Go or see $.a[*].',
    'One item',
    'Two',
    'a|b: Either',
    'run **',
  ])
})
