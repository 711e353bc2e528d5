import './layout.css'
import type { ReactElement, ReactNode } from 'react'
import { Group, Panel, Separator } from 'react-resizable-panels'

/** Up to this width, a column starts narrower than its `size`. */
const NARROW_WINDOW = 1200

interface Props {
  /** Names the handle for screen readers. */
  label: string
  direction: 'row' | 'column'
  /** The side that starts at `size`. */
  sized?: 'first' | 'second'
  /** Pixels, or a share such as `50%`. */
  size: number | string
  min?: number
  children: [ReactNode, ReactNode]
}

export function Split({ label, direction, sized = 'first', size, min = 80, children }: Props): ReactElement {
  // Columns share a change of width, as when the docs open. A strip below keeps its height.
  const groupResizeBehavior =
    direction === 'column' && typeof size === 'number' ? 'preserve-pixel-size' : 'preserve-relative-size'
  const narrow = direction === 'row' && window.innerWidth <= NARROW_WINDOW
  const defaultSize = narrow && typeof size === 'number' ? Math.max(min, size * 0.82) : size
  const side = (which: Props['sized'], content: ReactNode): ReactElement => (
    <Panel
      minSize={min}
      style={{ overflow: 'hidden' }}
      {...(which === sized && { defaultSize, groupResizeBehavior })}
    >
      {content}
    </Panel>
  )
  return (
    <Group orientation={direction === 'row' ? 'horizontal' : 'vertical'} style={{ height: '100%' }}>
      {side('first', children[0])}
      <Separator className="split-handle" aria-label={label} />
      {side('second', children[1])}
    </Group>
  )
}
