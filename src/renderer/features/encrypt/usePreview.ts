import { skipToken } from '@tanstack/react-query'
import { useState } from 'react'
import type { KeysStatus } from '../../../shared/contract/keys'
import { THROTTLED_STAGE } from '../../../shared/evervault'
import type { ProviderId } from '../../../shared/keys'
import { type Cancellable, useCall } from '../../app/queries'
import { useKeysRevision } from '../keys/changed'
import { changeRequest, useEncryptState } from './state'

export interface PreviewQuery {
  query: ReturnType<typeof useCall<'encrypt.preview'>>
  provider: ProviderId
  status?: KeysStatus
  /** Work that is under way. */
  busy?: Cancellable
  throttled: boolean
  retry: () => void
}

/** The preview of the current request. Evervault's public key is fetched once, not for each key press. */
export function usePreview(): PreviewQuery {
  const { request, revision } = useEncryptState()
  const keysRevision = useKeysRevision()
  const [attempt, setAttempt] = useState(0)
  const { data: status } = useCall('keys.status', undefined)
  const provider = request.provider ?? status?.provider ?? 'sandbox'

  const wantsKey =
    provider === 'evervault' &&
    status?.evervault &&
    request.direction === 'encrypt' &&
    request.evervaultWay !== 'api'
  const keyQuery = useCall('encrypt.appKey', wantsKey ? undefined : skipToken, {
    key: [keysRevision, attempt],
  })
  const appKey =
    keyQuery.data ??
    (keyQuery.error
      ? { error: { code: 'work/cancelled' as const, message: keyQuery.error.message } }
      : undefined)
  const query = useCall(
    'encrypt.preview',
    { ...request, appKey },
    { key: [revision, appKey], keepPrevious: true },
  )

  const busy = query.isFetching ? query : keyQuery.isFetching ? keyQuery : undefined
  const waitedForKey = appKey && 'throttled' in appKey && appKey.throttled
  return {
    query,
    provider,
    status,
    busy,
    throttled:
      Boolean(waitedForKey) ||
      Boolean(query.data?.result?.throttled) ||
      busy?.progress?.stage === THROTTLED_STAGE,
    retry() {
      setAttempt(attempt + 1)
      // Trying again repeats what was asked for, and never asks for more.
      changeRequest({ asked: request.asked })
    },
  }
}
