/** One or more characters, none of them a slash. */
export const SEGMENT = -1
/** Any characters, or none. */
export const REST = -2

const SLASH = '/'.charCodeAt(0)

/** Character codes and wildcards. A glob stands for a set of paths. */
export type Glob = readonly number[]

export function literal(text: string): number[] {
  const codes: number[] = []
  for (let index = 0; index < text.length; index++) codes.push(text.charCodeAt(index))
  return codes
}

/** Whether every path of `inner` is one of `outer`. Where wildcards make that hard to tell, the answer is no. */
export function contains(outer: Glob, inner: Glob): boolean {
  const from = sharedStart(outer, inner)
  if (from < 0 || endsDiffer(outer, inner)) return false
  if (from === outer.length) return from === inner.length
  const withSkips = (states: Set<number>): Set<number> => {
    for (const state of states) if (outer[state] === REST) states.add(state + 1)
    return states
  }
  let states = withSkips(new Set([from]))
  for (let index = from; index < inner.length && states.size > 0; index++) {
    const symbol = inner[index]
    const next = new Set<number>()
    for (const state of states) {
      const wanted = outer[state]
      if (wanted === REST) next.add(state)
      else if (wanted === SEGMENT && symbol !== SLASH && symbol !== REST) next.add(state).add(state + 1)
      else if (wanted === symbol) next.add(state + 1)
    }
    states = withSkips(next)
  }
  return states.has(outer.length)
}

/** Whether some path is in both. */
export function intersects(a: Glob, b: Glob): boolean {
  const from = sharedStart(a, b)
  if (from < 0 || endsDiffer(a, b)) return false
  const width = b.length + 1
  const reached = new Set([from * width + from])
  for (const state of reached) {
    const [i, j] = [Math.floor(state / width), state % width]
    const [x, y] = [a[i], b[j]]
    if (x === undefined && y === undefined) return true
    if (x === REST) reached.add(state + width)
    if (y === REST) reached.add(state + 1)
    if (x === undefined || y === undefined || !shareCharacter(x, y)) continue
    reached.add(state + width + 1)
    if (x < 0) reached.add(state + 1)
    if (y < 0) reached.add(state + width)
  }
  return false
}

function shareCharacter(x: number, y: number): boolean {
  if (x === REST || y === REST) return true
  return x === SEGMENT || y === SEGMENT ? x !== SLASH && y !== SLASH : x === y
}

/** Where the first wildcard or end is, or -1 if the two differ before it. Most pairs are settled here. */
function sharedStart(a: Glob, b: Glob): number {
  for (let index = 0; ; index++) {
    const x = a[index] ?? REST
    const y = b[index] ?? REST
    if (x < 0 || y < 0) return index
    if (x !== y) return -1
  }
}

function endsDiffer(a: Glob, b: Glob): boolean {
  for (let back = 1; back <= a.length && back <= b.length; back++) {
    const x = a[a.length - back] ?? REST
    const y = b[b.length - back] ?? REST
    if (x < 0 || y < 0) break
    if (x !== y) return true
  }
  return false
}
