import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { outline } from './outline'
import {
  addSelections,
  mergeRoutes,
  removeSelections,
  setAction,
  setInSelection,
  withIdentity,
} from './relay-text'

const REQUEST = { route: 0, direction: 'request' }
const EMAIL = { type: 'json', selector: '$.email' }

describe('editing a route', () => {
  it.each([
    '{"path":"/a"}',
    '{"path":"/a","request":null}',
    '{"path":"/a","request":[]}',
    '{"request":7}',
    'null',
  ])('gives %s its first selector', (route) => {
    const text = addSelections(`{"routes":[${route}]}`, REQUEST, [EMAIL])
    expect(JSON.parse(text).routes[0].request).toEqual([{ action: 'encrypt', selections: [EMAIL] }])
  })

  it('keeps the selectors and unknown keys when the action changes', () => {
    const text =
      '{"routes":[{"request":[{"x-why":1e3,"action":"encrypt","selections":[ {"selector":"a"} ]}]}]}'
    expect(setAction(text, REQUEST, 'decrypt')).toBe(text.replace('encrypt', 'decrypt'))
    expect(setAction(text, REQUEST, undefined)).toBe('{"routes":[{"request":[]}]}')
  })

  it('removes several selectors at once, and a role without a trace', () => {
    const three = ['a', 'b', 'c'].map((selector) => ({ type: 'form', selector }))
    const text = addSelections('{"routes":[{}]}', REQUEST, three)
    expect(outline(removeSelections(text, REQUEST, [0, 2])).routes[0].request[0].selections).toEqual([
      three[1],
    ])
    expect(
      setInSelection(setInSelection(text, REQUEST, 1, 'role', 'pci'), REQUEST, 1, 'role', undefined),
    ).toBe(text)
  })

  it('merges routes without repeating a route or a selector, or decrypting more', () => {
    const iban = { type: 'json', selector: '$.iban' }
    const route = (path, action, ...selections) => ({
      method: 'POST',
      path,
      request: [{ action, selections }],
    })
    const text = JSON.stringify({ routes: [route('/a', 'encrypt', EMAIL), route('/b', 'decrypt', EMAIL)] })
    const added = ['/a', '/b', '/c'].map((path) => route(path, 'encrypt', EMAIL, iban))
    expect(JSON.parse(mergeRoutes(text, added)).routes).toEqual([
      added[0],
      route('/b', 'decrypt', EMAIL),
      added[2],
    ])
  })

  it('takes a live relay’s identity on and off', () => {
    const text = '{\n  "routes": []\n}\n'
    const live = withIdentity(text, { id: 'relay_1', app: 'app_1' })
    expect(JSON.parse(live)).toEqual({ routes: [], id: 'relay_1', app: 'app_1' })
    expect(withIdentity(live, {})).toBe(text)
  })

  it('outlines any JSON, with each route in its place, and nothing else', () => {
    fc.assert(
      fc.property(fc.array(fc.jsonValue()), (routes) => {
        expect(outline(JSON.stringify({ routes })).routes).toHaveLength(routes.length)
      }),
    )
    for (const text of ['', '[]', '{"routes": [', '['.repeat(100_000)]) expect(outline(text)).toBeUndefined()
  })
})
