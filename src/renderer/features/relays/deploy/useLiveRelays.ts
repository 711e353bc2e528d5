import { skipToken } from '@tanstack/react-query'
import { useCall } from '../../../app/queries'
import { useKeysRevision } from '../../keys/changed'

/** Asks again when the profile changes. */
export function useLiveRelays(wanted: boolean): ReturnType<typeof useCall<'relay.list'>> {
  return useCall('relay.list', wanted ? undefined : skipToken, { key: useKeysRevision() })
}
