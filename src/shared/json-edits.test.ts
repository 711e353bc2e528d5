import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { appendItems, duplicateItem, moveItem, remove, setValue } from './json-edits'

const ODD =
  '{\r\n\t"big":  9007199254740993,\r\n\t"list": [ {"a" : 10.50},   {"b":2} ],\r\n\t"none": []\r\n}\r\n'

describe('editing JSON as text', () => {
  it('changes one value and no other byte', () => {
    expect(setValue(ODD, ['list', 1, 'b'], 'x')).toBe(ODD.replace('"b":2', '"b":"x"'))
  })

  it('copies and moves items as they were written', () => {
    expect(duplicateItem(ODD, ['list', 0])).toContain('[ {"a" : 10.50},   {"a" : 10.50},   {"b":2} ]')
    expect(moveItem(ODD, ['list'], 0, 1)).toContain('[ {"b":2},   {"a" : 10.50} ]')
  })

  it('follows the file’s tabs and line ends', () => {
    expect(appendItems(ODD, ['none'], [{ c: 1 }])).toContain(
      '"none": [\r\n\t\t{\r\n\t\t\t"c": 1\r\n\t\t}\r\n\t]\r\n}',
    )
  })

  it('keeps a one-line file on one line', () => {
    expect(appendItems('{"a":[]}', ['a'], [{ b: 'x\n y' }])).toBe('{"a":[{ "b": "x\\n y" }]}')
  })

  it('keeps a comment, and does not repeat it', () => {
    expect(appendItems('[\n  1, // one\n  2,\n]', [], [3])).toBe('[\n  1, // one\n  2,\n  3,\n]')
  })

  it('makes what is missing or null on the way', () => {
    expect(JSON.parse(appendItems('{"a":null}', ['a', 0, 'b'], [1]))).toEqual({ a: [{ b: [1] }] })
  })

  it('edits the member that counts, of two with one name', () => {
    expect(setValue('{"a":1,"a":2}', ['a'], 3)).toBe('{"a":1,"a":3}')
    expect(remove('{"a":1,"b":0,"a":2}', ['a'])).toBe('{"b":0}')
  })

  it('does to the text what the same change does to the value, in any layout', () => {
    const items = fc.array(fc.jsonValue({ maxDepth: 2 }), { minLength: 1, maxLength: 5 })
    const layout = fc.constantFrom('', ' ', '    ', '\t')
    fc.assert(
      fc.property(items, layout, fc.nat(), fc.nat(), fc.jsonValue(), (given, indent, one, other, extra) => {
        const text = JSON.stringify({ list: given, kept: 1 }, null, indent)
        const { list } = JSON.parse(text)
        const value = JSON.parse(JSON.stringify(extra))
        const [at, to] = [one % list.length, other % list.length]
        const holds = (edited, expected) => expect(JSON.parse(edited)).toEqual({ list: expected, kept: 1 })

        holds(setValue(text, ['list', at], value), list.with(at, value))
        holds(remove(text, ['list', at]), list.toSpliced(at, 1))
        holds(duplicateItem(text, ['list', at]), list.toSpliced(at, 0, list[at]))
        holds(moveItem(text, ['list'], at, to), list.toSpliced(at, 1).toSpliced(to, 0, list[at]))
        expect(remove(appendItems(text, ['list'], [value]), ['list', list.length])).toBe(text)
        expect(remove(setValue(text, ['added'], value), ['added'])).toBe(text)
      }),
    )
  })
})
