import './layout.css'
import type { ReactElement, ReactNode } from 'react'
import { Group, Panel, Separator } from 'react-resizable-panels'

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
  const side = (which: Props['sized'], content: ReactNode): ReactElement => (
    <Panel
      minSize={min}
      style={{ overflow: 'hidden' }}
      {...(which === sized && { defaultSize: size, groupResizeBehavior })}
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
