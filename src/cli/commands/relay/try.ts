import { runnableRelay } from '../../../core/relay/document'
import { describeRoute } from '../../../core/relay/faults'
import { leakDocument } from '../../../core/relay/report'
import { tryRequest } from '../../../core/relay/try'
import { UNWATCHED } from '../../../core/work'
import { type Relay, routeLabel } from '../../../shared/relay'
import type { TriedMessage, TryResult } from '../../../shared/relay-run'
import { plural } from '../../../shared/wording'
import { readInput } from '../../input'
import { inert, notify, paint, print, printJson, printLines } from '../../output'
import { commandRuntime, type GlobalOptions } from '../../runtime'
import { inFile, oneStandardInput } from './files'
import { leakLines, section, uncheckedLines } from './lines'
import { acceptancesBeside, readRelayFile } from './sources'

export async function tryOne(
  file: string,
  requestFile: string,
  options: GlobalOptions & { response?: string },
): Promise<void> {
  oneStandardInput(file, requestFile, options.response)
  const textOf = (path: string): Promise<string> => inFile(path, async () => (await readInput(path)).text)
  const { text } = await readRelayFile(file)
  const relay = runnableRelay(text)
  const trial = {
    relay: text,
    request: await textOf(requestFile),
    response: options.response === undefined ? undefined : await textOf(options.response),
    acceptances: await acceptancesBeside(file),
  }
  const result = await tryRequest(trial, await commandRuntime(options), UNWATCHED)
  if (options.json) printJson(toDocument(result, relay))
  else printResult(result, relay)
  for (const side of [result.request, result.response]) side?.notices.forEach(notify)
}

function toDocument(
  { method, path, route, routes, request, response, leaks, unchecked, provider }: TryResult,
  relay: Relay,
): object {
  const named = (index: number): object => ({
    index,
    method: relay.routes[index]?.method,
    path: relay.routes[index]?.path,
  })
  const side = ({ action, changed, http, text, notices }: TriedMessage): object => ({
    action: action ?? null,
    changed,
    http,
    text,
    notices,
  })
  return {
    provider,
    method,
    path,
    route: route === undefined ? null : named(route),
    routes: routes.map((verdict, index) => ({ ...named(index), ...verdict })),
    request: side(request),
    response: response ? side(response) : null,
    leaks: leaks.map(leakDocument),
    unchecked,
  }
}

function printResult(
  { method, path, route, routes, request, response, leaks, unchecked, provider }: TryResult,
  relay: Relay,
): void {
  const applied = route === undefined ? undefined : relay.routes[route]
  const others = relay.routes.flatMap((each, index) =>
    index === route ? [] : inert(`${index + 1}. ${routeLabel(each)}: ${routes[index]?.why}`),
  )
  const matched = applied
    ? `matches ${describeRoute(applied, route ?? 0)}`
    : 'matches no route, and passes unchanged'
  printLines([
    inert(`${method} ${path} ${matched}.`),
    '',
    ...section(applied ? 'Other routes' : 'Routes', others),
  ])
  for (const [who, side] of [
    ['The destination', request],
    ['The client', response],
  ] as const) {
    if (!side) continue
    const done = side.action
      ? `${plural(side.changed, 'value')} ${side.action}ed with the ${provider} key`
      : 'unchanged'
    printLines([paint('bold', `${who} gets (${done})`)])
    print(`${side.http.trimEnd()}\n\n`)
  }
  printLines(
    [...section('Leaks', leakLines(leaks)), ...section('Not checked', uncheckedLines(unchecked))].slice(
      0,
      -1,
    ),
  )
}
