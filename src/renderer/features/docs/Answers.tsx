import { SearchX } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import { type GuideHit, markedPieces, marksOf } from '../../../shared/guide'
import type { TextRange } from '../../../shared/lines'
import { Button } from '../../ui/Button'
import { Empty } from '../../ui/Empty'
import { goTo } from './state'

export function openHit({ id, words }: GuideHit, question: string): void {
  goTo({ question, section: id, words })
}

function withMarks(text: string, marks: readonly TextRange[]): ReactNode {
  return markedPieces(text, marks).map((piece, index) =>
    piece.marked ? <mark key={index}>{piece.text}</mark> : piece.text,
  )
}

export function Answers({ hits, question }: { hits: readonly GuideHit[]; question: string }): ReactElement {
  if (hits.length === 0) {
    return (
      <Empty icon={SearchX} title="Nothing in the guide matches." hint="Try other words, or fewer.">
        <Button onPress={() => goTo({ question: '' })}>Show the contents</Button>
      </Empty>
    )
  }
  return (
    <ol key={question} className="docs-list scroll" aria-label="Answers">
      {hits.map((hit) => (
        <li key={hit.id}>
          <button type="button" className="docs-entry docs-answer" onClick={() => openHit(hit, question)}>
            {hit.id !== hit.page && <span className="dim small">{hit.pageTitle}</span>}
            <strong>
              {withMarks(
                hit.heading,
                marksOf(hit.heading, (word) => hit.words.includes(word)),
              )}
            </strong>
            <span className="dim">{withMarks(hit.passage, hit.marks)}</span>
          </button>
        </li>
      ))}
    </ol>
  )
}
