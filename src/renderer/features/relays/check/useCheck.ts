import { useMemo, useState } from 'react'
import type { CallOutput } from '../../../../shared/contract'
import type { PackedEvidence } from '../../../../shared/contract/relay'
import { type ErrorData, toErrorData } from '../../../../shared/errors'
import { type Cancellable, useCall } from '../../../app/queries'
import { useLiveRelays } from '../deploy/useLiveRelays'
import { useOutline, useRelayState } from '../state'
import { useProxyState } from '../traffic/proxy-state'

export type Report = CallOutput<'relay.check'>

export interface Check extends Cancellable {
  /** The last one made for this document. It stays while the text cannot be read. */
  report?: Report
  error?: ErrorData
  /** The report is for an earlier text. */
  stale: boolean
  running: boolean
  retry: () => void
}

/** The samples, and the local proxy's traffic. Their ids stand for them in a query's key. */
export function useEvidence(): { evidence: PackedEvidence[]; ids: string[] } {
  const samples = useRelayState((state) => state.samples)
  const traffic = useProxyState((state) => state.evidence)
  return useMemo(() => {
    const evidence = [...samples.map((sample) => sample.evidence), ...(traffic ? [traffic] : [])]
    return { evidence, ids: evidence.map(({ id }) => id) }
  }, [samples, traffic])
}

export function useCheck(): Check {
  const content = useRelayState(({ history }) => history.present)
  const generation = useRelayState((state) => state.generation)
  const id = useOutline()?.id
  const { evidence, ids } = useEvidence()
  const deployed = useLiveRelays(id !== undefined).data?.relays
  const live = useMemo(() => {
    const found = deployed?.find((relay) => relay.id === id)
    return found && JSON.stringify(found)
  }, [deployed, id])
  const query = useCall('relay.check', { ...content, evidence, live }, { key: [content, ids, live] })

  const [kept, setKept] = useState<{ report: Report; generation: number }>()
  if (query.data && (query.data !== kept?.report || generation !== kept.generation))
    setKept({ report: query.data, generation })
  const error = useMemo(() => (query.error ? toErrorData(query.error) : undefined), [query.error])
  return {
    report: kept?.generation === generation ? kept.report : undefined,
    error,
    stale: !query.data,
    running: query.isFetching,
    progress: query.progress,
    cancel: query.cancel,
    retry: () => void query.refetch(),
  }
}
