import { useVirtualizer } from '@tanstack/react-virtual'
import type { LucideIcon } from 'lucide-react'
import { type ReactElement, type ReactNode, useRef } from 'react'
import type { Tone } from '../../ui/Badge'

export interface Finding {
  icon: LucideIcon
  tone: Tone
  /** What the icon says, for those who cannot see it. */
  kind: string
  where: string
  /** Makes `where` a link. */
  onShow?: () => void
  text: ReactNode
  actions?: ReactNode
}

interface Props {
  label: string
  count: number
  findingAt: (index: number) => Finding | undefined
}

/** Sentences with buttons, in a list of any length. */
export function FindingList({ label, count, findingAt }: Props): ReactElement {
  const scroller = useRef<HTMLDivElement>(null)
  const virtualizer = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: () => 40,
    overscan: 6,
  })
  return (
    <div ref={scroller} className="scroll" role="group" aria-label={label} tabIndex={0}>
      <ul className="findings" style={{ height: virtualizer.getTotalSize() }}>
        {virtualizer.getVirtualItems().map(({ index, start }) => {
          const finding = findingAt(index)
          if (!finding) return null
          const { icon: Icon, tone, kind, where, onShow, text, actions } = finding
          return (
            <li
              key={index}
              ref={virtualizer.measureElement}
              data-index={index}
              className="finding row"
              style={{ top: start }}
            >
              <Icon className={`toned tone-${tone}`} role="img" aria-label={kind} aria-hidden={false} />
              {onShow ? (
                <button type="button" className="finding-place mono wrap" onClick={onShow}>
                  {where}
                </button>
              ) : (
                <span className="finding-place mono wrap">{where}</span>
              )}
              <span className="finding-text spacer wrap">{text}</span>
              {actions}
            </li>
          )
        })}
      </ul>
    </div>
  )
}
