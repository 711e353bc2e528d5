import { type ReactElement, useEffect, useEffectEvent, useMemo, useRef } from 'react'
import { LineIndex } from '../../../../shared/lines'
import { CodeEditor } from '../../../ui/editor/CodeEditor'
import type { Marker, TextView } from '../../../ui/editor/TextView'
import type { Check } from '../check/useCheck'
import { changeText, selectRoute, setRelayState, useRelayState, useText } from '../state'
import { relayMarks, treeOf } from './relay-marks'
import { checkAgainstSchema, RELAY_LANGUAGE } from './schema-check'

export default function JsonTab({ check: { report, error } }: { check: Check }): ReactElement {
  const text = useText()
  const selected = useRelayState((state) => state.selected)
  const place = useRelayState((state) => state.place)
  const view = useRef<TextView>(null)
  /** The text as the editor last had it. */
  const known = useRef(text)
  const { root, routes } = useMemo(() => treeOf(text), [text])
  const marks = useMemo(() => relayMarks(root, routes[selected], report), [root, routes, selected, report])
  const markers = useMemo<Marker[]>(
    () => (error ? [{ ...error, severity: 'error' }] : (report?.problems ?? [])),
    [error, report],
  )

  useEffect(() => {
    const model = view.current?.editor.getModel()
    if (model) void checkAgainstSchema(model)
    if (text === known.current) return
    // It was changed on the map, or undone: show where.
    const offset = endOfChange(known.current, text)
    const { line, column } = new LineIndex(text).placeOf(offset)
    known.current = text
    view.current?.editor.setPosition({ lineNumber: line, column })
    view.current?.reveal(offset)
  }, [text])

  const showRoute = useEffectEvent((index: number) => {
    const route = routes[index]
    if (route && !view.current?.editor.hasTextFocus()) view.current?.reveal(route.start)
  })
  useEffect(() => showRoute(selected), [selected])
  useEffect(() => {
    if (!place) return
    view.current?.goTo(place)
    setRelayState({ place: undefined })
  }, [place])

  return (
    <CodeEditor
      label="relay.json"
      language={RELAY_LANGUAGE}
      text={text}
      marks={marks}
      markers={markers}
      viewRef={view}
      onChange={(typed, replaced) => {
        if (!replaced) known.current = typed
        changeText(() => typed.replace(/^\ufeff/, ''), replaced ? undefined : 'text')
      }}
      onCursor={(offset) => {
        const index = routes.findIndex(({ start, end }) => start <= offset && offset <= end)
        if (index >= 0) selectRoute(index)
      }}
    />
  )
}

/** Where the texts stop differing, in the later one. */
function endOfChange(before: string, after: string): number {
  const shorter = Math.min(before.length, after.length)
  let head = 0
  while (head < shorter && before[head] === after[head]) head++
  let tail = 0
  while (tail < shorter - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++
  return after.length - tail
}
