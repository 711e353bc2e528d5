/** Extends a JSONPath by a member name, in brackets where a dot would not do. */
export function childPath(parent: string, name: string): string {
  if (/^[\p{L}_][\p{L}\d_]*$/u.test(name)) return `${parent}.${name}`
  const escaped = JSON.stringify(name)
    .slice(1, -1)
    .replace(/\\.|'/g, (found) => ({ '\\"': '"', "'": "\\'" })[found] ?? found)
  return `${parent}['${escaped}']`
}
