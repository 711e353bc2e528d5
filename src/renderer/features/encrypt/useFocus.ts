import { useMemo, useState } from 'react'
import { DATA_CLASSES } from '../../../shared/classes'
import type { Preview } from '../../../shared/contract/encrypt'
import type { DiffCursor } from '../../ui/editor/BeforeAfter'
import type { ValueAtCursor } from './TokenPane'

const LONGEST_VALUE_TO_DESCRIBE = 100_000

/** The one field that the tree, both editors and the token pane show. */
export interface Focus {
  field: number
  value?: ValueAtCursor
  reveal?: { span: number }
  onRow: (index: number) => void
  onCursor: (cursor: DiffCursor | undefined) => void
}

interface Chosen {
  /** By path, so that it survives edits. */
  path?: string
  cursor?: DiffCursor
  reveal?: { span: number }
}

export function useFocus(preview: Preview | undefined, text: string, tokensAre: DiffCursor['side']): Focus {
  const [chosen, setChosen] = useState<Chosen>()
  const result = preview?.result

  const field = useMemo(() => {
    const rows = preview?.fields ?? []
    const found = rows.findIndex(({ path }) => path === chosen?.path)
    if (found >= 0 || rows.length > 40) return found
    // A payload that fits the screen opens on its most sensitive field, so that no pane is blank.
    const firsts = DATA_CLASSES.map((wanted) => rows.findIndex(({ verdict }) => verdict?.class === wanted))
    return firsts.find((index) => index >= 0) ?? -1
  }, [preview, chosen?.path])

  const value = useMemo(() => {
    if (!result) return undefined
    const { spans } = result
    const cursor =
      chosen?.cursor && [field, -1].includes(spans.field[chosen.cursor.span] ?? -2)
        ? chosen.cursor
        : undefined
    const span = cursor?.span ?? (field < 0 ? -1 : spans.field.indexOf(field))
    if (span < 0) return undefined
    const source =
      tokensAre === 'before'
        ? text.slice(spans.start[span], spans.end[span])
        : result.text.slice(spans.outStart[span], spans.outEnd[span])
    const offset = cursor?.side === 'before' && tokensAre === 'before' ? cursor.offset : 0
    return source.length > LONGEST_VALUE_TO_DESCRIBE ? undefined : { text: source, offset }
  }, [result, chosen, field, text, tokensAre])

  return {
    field,
    value,
    reveal: chosen?.reveal,
    onRow(index) {
      // A group has no values of its own, so it shows the first one inside it.
      const holder = preview?.fields.findIndex(({ values }, at) => at >= index && values > 0) ?? -1
      const span = result?.spans.field.indexOf(holder) ?? -1
      setChosen({ path: preview?.fields[index]?.path, reveal: span < 0 ? undefined : { span } })
    },
    onCursor(cursor) {
      if (cursor) setChosen({ path: preview?.fields[result?.spans.field[cursor.span] ?? -1]?.path, cursor })
    },
  }
}
