// The JSON of the command line and of the MCP server. Scripts depend on these keys, so each is named here.
import type { Problem } from '../../shared/relay'
import type { CheckReport, Leak } from '../../shared/relay-check'
import type { DeployPlan } from '../../shared/relay-deploy'

export function leakDocument(leak: Leak): object {
  const { method, path, selector, location, reason, message, route, fix } = leak
  return {
    method,
    path,
    selector,
    class: leak.class,
    location,
    reason,
    message,
    route: route ?? null,
    fixable: fix !== undefined,
  }
}

function problemDocument({ code, severity, message, hint, at, place }: Problem): object {
  return { code, severity, message, hint, pointer: at.map((key) => `/${key}`).join(''), ...place }
}

export function checkDocument({
  leaks,
  problems,
  accepted,
  unusedAcceptances,
  unchecked,
  covered,
  operations,
}: CheckReport): object {
  return {
    leaks: leaks.map(leakDocument),
    problems: problems.map(problemDocument),
    accepted: accepted.map((leak) => ({ ...leakDocument(leak), note: leak.note })),
    unusedAcceptances,
    unchecked,
    covered,
    operations: operations.total,
  }
}

export function planDocument({
  action,
  live,
  destinationDomain,
  changes,
  settings,
  routes,
  problems,
  blocked,
}: DeployPlan): object {
  return {
    action,
    id: live?.id ?? null,
    destinationDomain,
    changes,
    settings,
    routes,
    problems: problems.map(problemDocument),
    blocked: blocked ?? null,
  }
}
