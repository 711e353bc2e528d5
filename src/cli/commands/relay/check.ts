import { checkRelay } from '../../../core/relay/check'
import { checkDocument } from '../../../core/relay/report'
import type { CheckReport } from '../../../shared/relay-check'
import { plural } from '../../../shared/wording'
import { EXIT } from '../../exit-codes'
import { inert, paint, printJson, printLines } from '../../output'
import type { GlobalOptions } from '../../runtime'
import { oneStandardInput } from './files'
import { leakLines, problemLines, section, uncheckedLines } from './lines'
import { acceptancesBeside, readAllEvidence, readRelayFile } from './sources'

interface Options extends GlobalOptions {
  against?: string[]
  strict?: boolean
}

export async function check(file: string, { against = [], strict, json }: Options): Promise<void> {
  oneStandardInput(file, ...against)
  const { text } = await readRelayFile(file)
  const report = checkRelay(text, await readAllEvidence(against), await acceptancesBeside(file))
  if (json) printJson(checkDocument(report))
  else printLines(reportLines(report, against.length > 0))
  const failing = report.problems.some(({ severity }) => strict || severity === 'error')
  if (failing || report.leaks.length > 0) process.exitCode = EXIT.found
}

function reportLines(report: CheckReport, checked: boolean): string[] {
  const { problems, leaks, accepted, unusedAcceptances, unchecked, covered, operations } = report
  const noted = (entries: typeof unusedAcceptances): string[] =>
    entries.map(({ method, path, selector, note }) => inert(`${method} ${path}  ${selector}: ${note}`))
  const errors = problems.filter(({ severity }) => severity === 'error').length
  const faults =
    problems.length === 0
      ? 'No faults found in the relay.'
      : `The relay has ${plural(errors, 'error')} and ${plural(problems.length - errors, 'warning')}.`
  const counts = [
    `${plural(covered.length, 'sensitive field')} covered`,
    ...(accepted.length > 0 ? [`${accepted.length} accepted`] : []),
    ...(unchecked.length > 0 ? [`${plural(unchecked.length, 'part')} not checked`] : []),
  ]
  const found =
    leaks.length === 0
      ? paint('green', 'No leaks found')
      : paint('red', `${plural(leaks.length, 'leak')} found`)
  const fixable = leaks.filter(({ fix }) => fix).length
  return [
    ...section('Faults', problemLines(problems)),
    ...section('Leaks', leakLines(leaks)),
    ...section('Accepted', noted(accepted)),
    ...section('Accepted, but no leak in this check', noted(unusedAcceptances)),
    ...section('Not checked', uncheckedLines(unchecked)),
    faults,
    checked
      ? `${found} in ${plural(operations.total, 'operation')}: ${counts.join(', ')}.`
      : 'To look for leaks, give --against an OpenAPI file, a HAR file or sample requests.',
    ...(fixable > 0 ? [paint('dim', `“relay fix” closes ${plural(fixable, 'leak')}.`)] : []),
    ...(leaks.length > 0 ? [paint('dim', '“relay accept” records a leak that is meant, with a note.')] : []),
  ]
}
