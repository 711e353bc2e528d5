/** Rows come depth first, so a row's descendants are the deeper rows that follow it. */
export interface TreeRow {
  depth: number
}

/** One past the last descendant of a row. */
export function subtreeEnd(rows: readonly TreeRow[], index: number): number {
  const depth = rows[index]?.depth ?? 0
  let end = index + 1
  while ((rows[end]?.depth ?? -1) > depth) end++
  return end
}

export function ancestorsOf(rows: readonly TreeRow[], index: number): number[] {
  const ancestors: number[] = []
  let depth = rows[index]?.depth ?? 0
  for (let at = index - 1; at >= 0 && depth > 0; at--) {
    const above = rows[at]?.depth ?? 0
    if (above < depth) ancestors.push(at)
    depth = Math.min(depth, above)
  }
  return ancestors
}

/** The rows that match, with their ancestors, less those under a collapsed row. */
export function visibleRows<Row extends TreeRow>(
  rows: readonly Row[],
  isCollapsed: (row: Row) => boolean,
  matches?: (row: Row) => boolean,
): number[] {
  const kept = new Uint8Array(rows.length)
  let wantedAbove = 0
  for (let index = rows.length - 1; index >= 0; index--) {
    const row = rows[index] as Row
    if (row.depth >= wantedAbove && matches && !matches(row)) continue
    kept[index] = 1
    wantedAbove = row.depth
  }
  const visible: number[] = []
  for (
    let index = 0;
    index < rows.length;
    index = isCollapsed(rows[index] as Row) ? subtreeEnd(rows, index) : index + 1
  ) {
    if (kept[index]) visible.push(index)
  }
  return visible
}
