import './docs.css'
import { skipToken } from '@tanstack/react-query'
import { ArrowLeft, List, X } from 'lucide-react'
import { type KeyboardEvent, type ReactElement, useEffect, useRef, useState } from 'react'
import { MAX_QUESTION_LENGTH } from '../../../shared/guide'
import { toggleDocs } from '../../app/docs-panel'
import { useCall } from '../../app/queries'
import { Button } from '../../ui/Button'
import { Failure } from '../../ui/Empty'
import { TextField } from '../../ui/TextField'
import { Answers, openHit } from './Answers'
import { Contents } from './Contents'
import { PageView } from './PageView'
import { ask, goBack, goTo, useTrail } from './state'

const STOPS = 'input, .docs-entry'

export default function DocsPanel(): ReactElement {
  const { view, earlier, entered } = useTrail()
  const question = view.question.trim()
  const pages = useCall('docs.pages', undefined)
  const hits = useCall('docs.search', question || skipToken, { keepPrevious: true })
  const error = pages.error ?? hits.error
  const input = useRef<HTMLInputElement>(null)
  const [opener] = useState(document.activeElement)
  const best = hits.isPlaceholderData ? undefined : hits.data?.[0]

  useEffect(() => {
    if (!view.section) input.current?.focus()
  }, [view])
  useEffect(() => {
    if (best && entered === view) openHit(best, view.question)
  }, [best, entered, view])

  function close(): void {
    toggleDocs()
    if (opener instanceof HTMLElement) opener.focus()
  }

  function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
    const stops = [...event.currentTarget.querySelectorAll<HTMLElement>(STOPS)]
    const at = stops.indexOf(event.target as HTMLElement)
    if (event.key === 'Escape') close()
    else if (event.key === 'Enter' && at === 0) useTrail.setState({ entered: view })
    else if (event.key === 'ArrowDown' && at >= 0) stops[at + 1]?.focus()
    else if (event.key === 'ArrowUp' && at >= 0) stops[at - 1]?.focus()
    else return
    event.preventDefault()
  }

  function body(): ReactElement | undefined {
    if (error) return <Failure error={error} />
    if (view.section) return pages.data && <PageView pages={pages.data} view={view} />
    if (question) return hits.data && <Answers hits={hits.data} question={view.question} />
    return pages.data && <Contents pages={pages.data} />
  }

  return (
    <aside className="docs" aria-label="Docs" onKeyDown={onKeyDown}>
      <header className="screen-header">
        <h2 className="spacer">Docs</h2>
        <Button
          variant="quiet"
          icon={ArrowLeft}
          aria-label="Back"
          isDisabled={earlier.length === 0}
          onPress={goBack}
        />
        <Button variant="quiet" icon={List} aria-label="Contents" onPress={() => goTo({ question: '' })} />
        <Button variant="quiet" icon={X} aria-label="Close the docs" onPress={close} />
      </header>
      <div className="docs-question">
        <TextField
          label="Search the docs"
          placeholder="Ask a question"
          maxLength={MAX_QUESTION_LENGTH}
          value={view.question}
          onChange={ask}
          inputRef={input}
        />
      </div>
      {body()}
    </aside>
  )
}
