import { ChevronRight } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import { withPlace } from '../../shared/errors'
import type { Place } from '../../shared/lines'
import type { Notice } from '../../shared/payload'
import { Banner } from './Banner'
import { Button } from './Button'

interface Props {
  tone: 'warning' | 'error'
  notices: readonly (Notice & { hint?: string })[]
  onShow?: (place: Place) => void
}

/** Any number of notices in the height of one. */
export function NoticeBanner({ tone, notices, onShow }: Props): ReactElement | null {
  const [turns, setTurns] = useState(0)
  const index = turns % notices.length
  const notice = notices[index]
  if (!notice) return null
  const { place } = notice
  const actions = (
    <>
      {place && onShow && (
        <Button compact onPress={() => onShow(place)}>
          Show
        </Button>
      )}
      {notices.length > 1 && (
        <Button compact onPress={() => setTurns(index + 1)}>
          {index + 1} of {notices.length}
          <ChevronRight aria-hidden />
        </Button>
      )}
    </>
  )
  return (
    <Banner tone={tone} actions={actions}>
      {withPlace(notice)} {notice.hint}
    </Banner>
  )
}
