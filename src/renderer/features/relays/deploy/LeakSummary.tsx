import type { ReactElement } from 'react'
import { routeLabel } from '../../../../shared/relay'
import { plural } from '../../../../shared/wording'
import { Banner } from '../../../ui/Banner'
import { Button } from '../../../ui/Button'
import type { Check } from '../check/useCheck'
import { closeDialog, showTab, type TabId } from '../state'

const MAX_NAMED = 4

function show(tab: TabId, label: string): ReactElement {
  const leave = (): void => {
    closeDialog()
    showTab(tab)
  }
  return (
    <Button compact onPress={leave}>
      {label}
    </Button>
  )
}

/** What the checks say of the relay that is about to go live. */
export function LeakSummary({ check: { report, stale, error } }: { check: Check }): ReactElement {
  if (!report || stale)
    return (
      <Banner tone="warning">
        {error ? `The leak check failed: ${error.message}` : 'Checking for leaks…'}
      </Banner>
    )
  const { leaks, accepted, unchecked, operations, problems } = report
  const named = leaks.slice(0, MAX_NAMED).map((leak) => `${leak.selector} in ${routeLabel(leak)}`)
  const faults = problems.filter(({ blocks }) => !blocks)
  return (
    <>
      {leaks.length > 0 ? (
        <Banner tone="error" actions={show('leaks', 'Show the leaks')}>
          <strong>{plural(leaks.length, 'open leak')}:</strong> {named.join(', ')}
          {leaks.length > MAX_NAMED && `, and ${leaks.length - MAX_NAMED} more`}.
        </Banner>
      ) : operations.total === 0 ? (
        <Banner tone="warning">It was not checked for leaks, because it has no samples.</Banner>
      ) : (
        <Banner tone="good">
          No leaks found in {plural(operations.total, 'operation')}.
          {accepted.length > 0 && ` ${plural(accepted.length, 'leak is', 'leaks are')} accepted.`}
          {unchecked.length > 0 && ` ${plural(unchecked.length, 'part')} could not be checked.`}
        </Banner>
      )}
      {faults[0] && (
        <Banner tone="warning" actions={show('faults', `Show ${plural(faults.length, 'fault')}`)}>
          {faults[0].message}
        </Banner>
      )}
    </>
  )
}
