import { type ReactElement, type ReactNode, type RefObject, useMemo, useState } from 'react'
import type { TokenTable } from '../../../shared/inspect'
import { spanBefore } from '../../ui/editor/abridge'
import { CodeEditor } from '../../ui/editor/CodeEditor'
import type { Mark, MarkSource } from '../../ui/editor/marks'
import type { TextView } from '../../ui/editor/TextView'
import { Pane } from '../../ui/Pane'
import { rowAt, STATE_TONES } from './rows'
import { change, onTextChange, useInspectState } from './state'

const SHOWN_OF_TOKEN = 22
const SHOWN_OF_API_KEY = 'ev:key:'.length
const MAX_FOLDED = 5000

interface Props {
  /** Absent while the answer for this text is on its way. */
  table?: TokenTable
  viewRef: RefObject<TextView | null>
  actions: ReactNode
}

/** The text, with each token marked and folded. A token unfolds while the cursor is in it; an API key never does. */
export function TextPane({ table, viewRef, actions }: Props): ReactElement {
  const { text, active } = useInspectState()
  const [cursor, setCursor] = useState(-1)
  const marks = useMemo(() => table && tokenMarks(table, text, active, cursor), [table, text, active, cursor])

  const onCursor = (offset: number): void => {
    setCursor(offset)
    const index = table ? spanBefore(table.start, offset) : -1
    if (offset <= (table?.end[index] ?? -1)) change({ active: index })
  }
  return (
    <Pane title="Text" note="editable" actions={actions}>
      <CodeEditor
        label="Text"
        text={text}
        placeholder="Paste a token, a log or a table here"
        marks={marks}
        viewRef={viewRef}
        onChange={onTextChange}
        onCursor={onCursor}
      />
    </Pane>
  )
}

function tokenMarks(table: TokenTable, text: string, active: number, cursor: number): MarkSource {
  return (visible) => {
    const marks: Mark[] = []
    for (let index = Math.max(0, spanBefore(table.start, visible.start)); ; index++) {
      const row = rowAt(table, index)
      if (!row || row.start > visible.end) return marks
      const { start, end, state } = row
      const tone = STATE_TONES[state]
      marks.push({ start, end, tone, look: 'text' }, { start, end, tone, look: 'pill' })
      if (index === active) marks.push({ start, end, tone, look: 'outline' })
      const foldFrom = start + (state === 'leaked' ? SHOWN_OF_API_KEY : SHOWN_OF_TOKEN)
      const foldable =
        end - foldFrom > 8 && end - start < MAX_FOLDED && !text.slice(start, end).includes('\n')
      if (state === 'leaked' || (foldable && !(cursor > foldFrom && cursor < end)))
        marks.push({ start: foldFrom, end, tone, look: 'fold' })
    }
  }
}
