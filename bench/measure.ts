/** One line of the report. Both figures of a ratio come from the same run. */
export interface Row {
  work: string
  /** The figures, such as "210 ms against 12 ms: 17.5 times". */
  measured: string
  target: string
  holds: boolean
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? NaN
}

/** The median milliseconds of each task. They take turns, so that a busy moment costs both alike. */
export async function timeInTurns(rounds: number, ...tasks: (() => unknown)[]): Promise<number[]> {
  const times = tasks.map((): number[] => [])
  for (let round = -1; round < rounds; round++) {
    for (const [index, task] of tasks.entries()) {
      const started = performance.now()
      await task()
      // The first round only warms up.
      if (round >= 0) times[index]?.push(performance.now() - started)
    }
  }
  return times.map(median)
}

export function against(ours: number, reference: number, unit = 'ms'): string {
  const figure = (value: number): string => `${value.toFixed(value < 10 ? 1 : 0)} ${unit}`
  return `${figure(ours)} against ${figure(reference)}: ${(ours / reference).toFixed(2)} times`
}
