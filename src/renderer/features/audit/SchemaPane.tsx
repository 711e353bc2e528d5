import { ListTree } from 'lucide-react'
import { type ReactElement, useMemo, useRef, useState } from 'react'
import type { AuditRow, AuditView } from '../../../shared/contract/audit'
import { plural } from '../../../shared/wording'
import { useCommands } from '../../app/commands'
import { Button } from '../../ui/Button'
import { Empty, Failure } from '../../ui/Empty'
import { Pane } from '../../ui/Pane'
import { Select } from '../../ui/Select'
import { TextField } from '../../ui/TextField'
import { VirtualTree } from '../../ui/VirtualTree'
import { matcherFor, NO_FILTER, SHOW_CHOICES } from './filter'
import { SchemaRow } from './SchemaRow'
import { auditAgain } from './state'
import { Summary } from './Summary'
import type { AuditResult } from './useAudit'
import type { Selection } from './useSelection'

const idOf = ({ model, depth, path }: AuditRow): string => `${model}/${depth}/${path}`

export function SchemaPane({
  result,
  selection,
}: {
  result: AuditResult
  selection: Selection
}): ReactElement {
  const { view, error, busy } = result
  const note = view && `${plural(view.counts.fields, 'field')} in ${plural(view.models.length, 'model')}`
  return (
    <Pane title="Schema" note={note}>
      {view ? (
        <SchemaTree view={view} selection={selection} />
      ) : error ? (
        <Failure error={error}>
          <Button onPress={() => auditAgain()}>Try again</Button>
        </Failure>
      ) : (
        <Empty
          icon={ListTree}
          title={busy ? 'Auditing…' : 'Paste a schema, or drop a file or a folder.'}
          hint={
            busy
              ? undefined
              : 'SQL, OpenAPI, JSON Schema, Prisma, GraphQL, protobuf, Python, TypeScript, HAR, Postman or any payload.'
          }
        />
      )}
    </Pane>
  )
}

function SchemaTree({ view, selection }: { view: AuditView; selection: Selection }): ReactElement {
  const [filter, setFilter] = useState(NO_FILTER)
  const search = useRef<HTMLInputElement>(null)
  const matches = useMemo(() => matcherFor(view, filter), [view, filter])
  const nothing = useMemo(() => matches !== undefined && !view.rows.some(matches), [view, matches])
  useCommands([
    { id: 'search', label: 'Search the schema', run: () => search.current?.focus() },
    ...SHOW_CHOICES.map(({ id, label }) => ({
      id: `audit.show.${id}`,
      label: `Show: ${label.toLowerCase()}`,
      run: () => setFilter({ ...filter, show: id }),
    })),
  ])
  return (
    <>
      <div className="audit-tools stack">
        <Summary
          counts={view.counts}
          classes={filter.classes}
          onClasses={(classes) => setFilter({ ...filter, classes })}
        />
        <div className="row">
          <TextField
            label="Search the schema"
            placeholder="Search names and paths"
            inputRef={search}
            value={filter.search}
            onChange={(text) => setFilter({ ...filter, search: text })}
          />
          <Select
            label="Show"
            choices={SHOW_CHOICES}
            value={filter.show}
            onChange={(show) => setFilter({ ...filter, show })}
          />
        </div>
      </div>
      {nothing ? (
        <Empty title="No field matches.">
          <Button onPress={() => setFilter(NO_FILTER)}>Clear the filters</Button>
        </Empty>
      ) : (
        <VirtualTree
          label="Schema"
          rows={view.rows}
          idOf={idOf}
          matches={matches}
          active={selection.active}
          onActivate={selection.selectRow}
          renderRow={(row) => <SchemaRow row={row} judgement={view.judgements[row.judgement ?? -1]} />}
        />
      )}
    </>
  )
}
