import { skipToken } from '@tanstack/react-query'
import { useCall } from '../../../app/queries'

/** Asks again when the profile changes. */
export function useLiveRelays(wanted: boolean): ReturnType<typeof useCall<'relay.list'>> {
  const keys = useCall('keys.status', undefined)
  return useCall('relay.list', wanted && !keys.isPending ? undefined : skipToken, {
    key: keys.data ?? 'unknown',
  })
}
