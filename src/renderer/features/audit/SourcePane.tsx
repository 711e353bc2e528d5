import { skipToken } from '@tanstack/react-query'
import { type ReactElement, useEffect, useEffectEvent, useMemo, useRef } from 'react'
import type { AuditRow, AuditView } from '../../../shared/contract/audit'
import { toErrorData } from '../../../shared/errors'
import { lastAtOrBefore, LineIndex } from '../../../shared/lines'
import { useCall } from '../../app/queries'
import { CodeEditor } from '../../ui/editor/CodeEditor'
import type { Mark, MarkSource } from '../../ui/editor/marks'
import type { Marker, TextView } from '../../ui/editor/TextView'
import { Empty, Failure } from '../../ui/Empty'
import { auditAgain, useAuditState } from './state'
import type { AuditResult } from './useAudit'
import type { Selection } from './useSelection'

/** Pasted text can be edited here. A file is only shown. */
export function SourcePane({
  result,
  selection,
}: {
  result: AuditResult
  selection: Selection
}): ReactElement {
  const { view, shown, error } = result
  const { row, file, place, quietly } = selection
  const source = useAuditState(({ request }) => request.source)
  const pasted = typeof source.content === 'string' ? source.content : undefined
  const name = view?.files[file]
  const editor = useRef<TextView>(null)

  // Asking only after the audit has ended finds the worker that holds it.
  const ready = pasted === undefined && name !== undefined && view?.source === source.id
  const read = useCall('audit.readSource', ready ? { source, file: name } : skipToken)
  const failed = useCall(
    'file.readText',
    error?.place && typeof source.content !== 'string' ? source.content : skipToken,
    { key: source.id },
  )
  const text = pasted ?? read.data ?? failed.data?.text

  const placed = useMemo(() => placedRows(view, file), [view, file])
  const current = shown !== undefined
  const marks = useMemo(
    () => (view && current ? marksFor(view, placed, row) : undefined),
    [view, current, placed, row],
  )
  const markers = useMemo((): Marker[] => {
    if (error) return [{ severity: 'error', message: error.message, place: error.place }]
    const notes = [...(view?.findings ?? []), ...(view?.warnings ?? [])].filter((note) => note.file === file)
    return notes.map((note) => ({ severity: 'warning', message: note.message, place: note.place }))
  }, [view, file, error])

  const wanted = place ?? (pasted === undefined ? error?.place : undefined)
  const jump = useEffectEvent(() => {
    if (wanted) editor.current?.reveal(new LineIndex(text ?? '').offsetOf(wanted))
    else if (row && !quietly && !editor.current?.editor.hasTextFocus()) editor.current?.reveal(row.start)
  })
  useEffect(() => jump(), [row?.path, row?.model, wanted, read.data, failed.data])

  const selectAt = (offset: number): void => {
    const [index, at] =
      placed[lastAtOrBefore(placed.length, (each) => placed[each]?.[1].start ?? 0, offset)] ?? []
    if (index !== undefined && at && offset <= at.end && at.start !== row?.start)
      selection.selectRow(index, true)
  }

  if (read.error) return <Failure error={toErrorData(read.error)} />
  if (text === undefined && error) return <Empty title="No source to show." />
  return (
    <CodeEditor
      label="Source"
      text={text ?? ''}
      marks={text === undefined ? undefined : marks}
      markers={text === undefined ? undefined : markers}
      placeholder={pasted === undefined ? undefined : 'Paste a schema, a model or a payload'}
      viewRef={editor}
      onChange={pasted === undefined ? undefined : (next, replaced) => auditAgain(next, replaced)}
      onCursor={selectAt}
    />
  )
}

/** One row for each place in a file, in source order. The shallowest is the one that declares the field. */
function placedRows(view: AuditView | undefined, file: number): [index: number, row: AuditRow][] {
  const byStart = new Map<number, [number, AuditRow]>()
  for (const entry of view?.rows.entries() ?? []) {
    const [, row] = entry
    const rival = byStart.get(row.start)?.[1]
    const wins =
      !rival || (rival.judgement === undefined ? row.judgement !== undefined : row.depth < rival.depth)
    if (row.file === file && row.end > row.start && wins) byStart.set(row.start, entry)
  }
  return [...byStart.values()].sort(([, a], [, b]) => a.start - b.start)
}

function marksFor({ judgements }: AuditView, placed: [number, AuditRow][], selected?: AuditRow): MarkSource {
  return (visible) => {
    const indexAt = (offset: number): number =>
      lastAtOrBefore(placed.length, (at) => placed[at]?.[1].start ?? 0, offset)
    const marks = placed
      .slice(indexAt(visible.start) + 1, indexAt(visible.end) + 1)
      .flatMap(([, row]): Mark[] => {
        const judgement = judgements[row.judgement ?? -1]
        if (!judgement || judgement.status === 'safe') return []
        const mark = { start: row.start, end: row.end, tone: judgement.class }
        return [
          { ...mark, look: 'text' },
          ...(judgement.status === 'exposed' ? [{ ...mark, look: 'line' as const }] : []),
        ]
      })
    if (selected && selected.end > selected.start)
      marks.push({ start: selected.start, end: selected.end, tone: 'accent', look: 'outline' })
    return marks
  }
}
