import { Upload } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import type { Deployed } from '../../../../shared/relay-deploy'
import { refresh, useAction, useCall } from '../../../app/queries'
import { toast } from '../../../app/toasts'
import { Banner } from '../../../ui/Banner'
import { Button } from '../../../ui/Button'
import { Dialog } from '../../../ui/Dialog'
import { Empty } from '../../../ui/Empty'
import type { Check } from '../check/useCheck'
import { withIdentity } from '../document/relay-text'
import { changeText, closeDialog, relayState, setRelayState, showTab, useText } from '../state'
import { LeakSummary } from './LeakSummary'
import { PlanView } from './PlanView'
import { ServiceFailure } from './ServiceFailure'

const NEEDS_NEW_RELAY = new Set(['usage/destination-changed', 'service/relay-gone'])

/** Forgets the live relay, and the file that is its record. */
function makeNewRelay(): void {
  setRelayState({ file: undefined, saved: undefined })
  changeText((text) => withIdentity(text, {}))
}

export function ReviewDialog({ check, onSave }: { check: Check; onSave: () => void }): ReactElement {
  const text = useText()
  const [generation] = useState(relayState().generation)
  const profile = useCall('keys.status', undefined).data?.profile
  const review = useCall('relay.plan', text)
  const deploy = useAction('relay.deploy', { inlineError: true, onSuccess: deployed })
  const { app = '', plan, diff = '' } = (!review.isFetching && !review.error && review.data) || {}

  function deployed({ action, live: { id, evervaultDomain, app, destinationDomain }, text }: Deployed): void {
    refresh('relay.list')
    const done = `${action === 'create' ? 'Created' : 'Updated'} the relay to ${destinationDomain}.`
    if (relayState().generation !== generation) return toast(`${done} Its id is ${id}.`, 'warning')
    closeDialog()
    changeText(() => text)
    setRelayState({ identity: { id, evervaultDomain, app } })
    const { file } = relayState()
    if (file) onSave()
    toast(file ? done : `${done} Save relay.json to keep its id in your project.`)
  }
  const reviewAgain = (): void => {
    deploy.reset()
    refresh('relay.list')
    void review.refetch()
  }
  const close = (): void => {
    if (!deploy.isPending) closeDialog()
  }
  const showFaults = (): void => {
    closeDialog()
    showTab('faults')
  }

  const blocked = plan?.blocked
  const isReady = plan && !blocked && plan.action !== 'none' && deploy.isIdle
  return (
    <Dialog
      wide={!review.error}
      title="Review and deploy"
      onClose={close}
      actions={
        <>
          <Button isDisabled={deploy.isPending} onPress={close}>
            {isReady ? 'Cancel' : 'Close'}
          </Button>
          {plan && (
            <Button
              variant="primary"
              icon={Upload}
              isDisabled={!isReady}
              onPress={() => deploy.mutate({ text, app, review: plan.review })}
            >
              {deploy.isPending
                ? 'Deploying…'
                : plan.action === 'create'
                  ? 'Create the relay'
                  : 'Update the live relay'}
            </Button>
          )}
        </>
      }
    >
      {review.error && !review.isFetching ? (
        <ServiceFailure error={review.error} onRetry={reviewAgain} />
      ) : !plan ? (
        <Empty title="Asking Evervault what is live…" />
      ) : (
        <>
          <p className="wrap">
            {blocked
              ? 'Cannot deploy the'
              : { create: 'Creates a', update: 'Updates the', none: 'Nothing differs from the live' }[
                  plan.action
                ]}{' '}
            relay to <strong>{plan.destinationDomain}</strong> in <strong>{app}</strong>
            {profile && (
              <>
                , with the profile <strong>{profile}</strong>
              </>
            )}
            .
          </p>
          <div className="review-banners">
            {deploy.error && (
              <Banner
                tone="error"
                actions={
                  <Button compact onPress={reviewAgain}>
                    Review again
                  </Button>
                }
              >
                {deploy.error.message} {deploy.error.hint}
              </Banner>
            )}
            {blocked && (
              <Banner
                tone="error"
                actions={
                  NEEDS_NEW_RELAY.has(blocked.code) ? (
                    <Button compact onPress={makeNewRelay}>
                      Make it a new relay
                    </Button>
                  ) : (
                    plan.problems.length > 0 && (
                      <Button compact onPress={showFaults}>
                        Show the faults
                      </Button>
                    )
                  )
                }
              >
                {blocked.message}
              </Banner>
            )}
            {plan.notices.map((notice) => (
              <Banner key={notice} tone="warning">
                {notice}
              </Banner>
            ))}
            <LeakSummary check={check} />
          </div>
          <PlanView plan={plan} diff={diff} />
        </>
      )}
    </Dialog>
  )
}
