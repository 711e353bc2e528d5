/** Lines and columns count from 1; columns are UTF-16 units, as in editors. */
export interface Place {
  line: number
  column: number
}

export interface TextRange {
  start: number
  end: number
}

/** The index of the last of `count` ascending values that is at most `target`, or -1. */
export function lastAtOrBefore(count: number, valueAt: (index: number) => number, target: number): number {
  let low = 0
  let high = count
  while (low < high) {
    const middle = (low + high) >>> 1
    if (valueAt(middle) <= target) low = middle + 1
    else high = middle
  }
  return low - 1
}

/** Converts between offsets and places in a text with any mix of line ends. */
export class LineIndex {
  private readonly starts: number[] = [0]
  private readonly length: number

  constructor(text: string) {
    this.length = text.length
    const lineEnd = /\r\n?|\n/g
    while (lineEnd.test(text)) this.starts.push(lineEnd.lastIndex)
  }

  get lineCount(): number {
    return this.starts.length
  }

  placeOf(offset: number): Place {
    const index = lastAtOrBefore(this.starts.length, (at) => this.starts[at] ?? 0, Math.max(0, offset))
    return { line: index + 1, column: offset - (this.starts[index] ?? 0) + 1 }
  }

  offsetOf({ line, column }: Place): number {
    return Math.min(this.length, (this.starts[line - 1] ?? this.length) + column - 1)
  }
}
