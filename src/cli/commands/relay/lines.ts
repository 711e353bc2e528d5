import { CLASS_LABELS } from '../../../shared/classes'
import type { Problem } from '../../../shared/relay'
import type { Leak, Unchecked } from '../../../shared/relay-check'
import { inert, paint } from '../../output'

/** A heading and its lines, or nothing where there are none. */
export function section(heading: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : [paint('bold', heading), ...lines.map((line) => `  ${line}`), '']
}

export function problemLines(problems: readonly Problem[]): string[] {
  return problems.flatMap(({ severity, place, message, hint, code }) => [
    `${paint(severity === 'error' ? 'red' : 'yellow', severity)} ${place ? `line ${place.line}: ` : ''}${inert(message)} ${paint('dim', `[${code}]`)}`,
    ...(hint ? [`  ${paint('dim', inert(hint))}`] : []),
  ])
}

export function leakLines(leaks: readonly Leak[]): string[] {
  return leaks.map(
    (leak) =>
      `${paint('red', CLASS_LABELS[leak.class].padEnd(6))} ${inert(`${leak.method} ${leak.path}  ${leak.message}`)}`,
  )
}

export function uncheckedLines(unchecked: readonly Unchecked[]): string[] {
  return unchecked.map(({ method, path, message }) =>
    inert(method ? `${method} ${path}  ${message}` : message),
  )
}
