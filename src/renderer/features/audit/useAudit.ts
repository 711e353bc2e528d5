import { skipToken } from '@tanstack/react-query'
import { useMemo } from 'react'
import type { AuditView, ShownAudit } from '../../../shared/contract/audit'
import { type ErrorData, toErrorData } from '../../../shared/errors'
import { type Cancellable, useCall } from '../../app/queries'
import { isViewOf, useAuditState } from './state'

export interface AuditResult {
  /** While a new one of the same document is on its way, the last. */
  view?: AuditView
  /** Set only while the view is of the current source. Calls that save or hand on the audit take it. */
  shown?: ShownAudit
  error?: ErrorData
  busy?: Cancellable
}

export function useAudit(): AuditResult {
  const { request, revision, document } = useAuditState()
  const { content } = request.source
  const blank = typeof content === 'string' && !/\S/.test(content)
  const query = useCall('audit.run', blank ? skipToken : request, { key: revision, keepPrevious: true })
  const latest = useMemo(() => (query.data ? (JSON.parse(query.data) as AuditView) : undefined), [query.data])
  const view = latest && isViewOf(document, latest) ? latest : undefined
  const current = view?.source === request.source.id
  return {
    view,
    shown: current
      ? { ...request, baseline: view.baselineError ? undefined : request.baseline, digest: view.digest }
      : undefined,
    error: query.error ? toErrorData(query.error) : undefined,
    busy: query.isFetching ? query : undefined,
  }
}
