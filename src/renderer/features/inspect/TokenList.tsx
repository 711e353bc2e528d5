import type { ReactElement, ReactNode } from 'react'
import { STATE_LABELS, type TokenTable } from '../../../shared/inspect'
import { TOKEN_KINDS } from '../../../shared/tokens'
import { ellipsis } from '../../../shared/wording'
import { Badge } from '../../ui/Badge'
import { type Column, VirtualTable } from '../../ui/VirtualTable'
import { MASK, rowAt, STATE_TONES, type TokenRow } from './rows'
import { useInspectState } from './state'

interface Props {
  table: TokenTable
  active: number
  onActivate: (index: number) => void
}

const badge = (text?: string): ReactNode => text && <Badge tone="neutral">{text}</Badge>

export function TokenList({ table, active, onActivate }: Props): ReactElement {
  const showValues = useInspectState((state) => state.showValues)
  const column = (title: string, width: string, cell: (row: TokenRow) => ReactNode): Column => ({
    title,
    width,
    cell(index) {
      const row = rowAt(table, index)
      return row && cell(row)
    },
  })
  const columns = [
    column('Line', '44px', ({ line }) => <span className="mono dim">{line}</span>),
    column('Kind', '132px', ({ kind }) => TOKEN_KINDS[kind].label),
    column('Version', 'minmax(62px, 0.3fr)', ({ version }) => badge(version)),
    column('Type', '60px', ({ type }) => badge(type)),
    column('Time (UTC)', '104px', ({ time }) => <span className="dim small">{time}</span>),
    column('Role', 'minmax(56px, 0.3fr)', ({ role }) => badge(role)),
    column('Key', 'minmax(0, 1fr)', ({ key }) => (
      <span className="dim small truncate key-name" title={key}>
        <bdi>{key}</bdi>
      </span>
    )),
    column('State', '106px', ({ state }) => <Badge tone={STATE_TONES[state]}>{STATE_LABELS[state]}</Badge>),
  ]
  if (table.values) {
    columns.push(
      column('Value', 'minmax(0, 1fr)', ({ value }) =>
        value === undefined ? null : <span className="mono">{showValues ? ellipsis(value, 200) : MASK}</span>,
      ),
    )
  }
  return (
    <VirtualTable
      label="Tokens"
      columns={columns}
      count={table.count}
      active={active}
      onActivate={onActivate}
    />
  )
}
