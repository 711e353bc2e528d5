import type { TextRange } from '../../../shared/lines'
import type { Tone } from '../Badge'
import type { monaco } from './monaco'

export interface Mark extends TextRange {
  tone: Tone
  /** `line` tints the whole line; `fold` shows the range as an ellipsis and leaves the text whole. */
  look: 'text' | 'line' | 'pill' | 'outline' | 'fold'
}

/** Gives the marks that touch a range. Only the visible range is ever asked for. */
export type MarkSource = (visible: TextRange) => Mark[]

export function decorationOptions({ tone, look }: Mark): monaco.editor.IModelDecorationOptions {
  const toned = (name: string): string => `mark-${name} tone-${tone}`
  switch (look) {
    case 'text':
      return { inlineClassName: toned('text') }
    case 'line':
      return { isWholeLine: true, className: toned('line'), marginClassName: toned('margin') }
    case 'fold':
      return {
        inlineClassName: 'mark-fold',
        inlineClassNameAffectsLetterSpacing: true,
        before: { content: '…', inlineClassName: toned('text') },
      }
    default:
      return { className: toned(look) }
  }
}
