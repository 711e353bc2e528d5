import type { FixTarget } from '../../../shared/audit'
import type { AuditedModel } from '../model'
import { djangoFix } from './django'
import { nodeFix } from './node'
import { type Plan, planOf } from './plan'
import { pydanticFix } from './pydantic'
import { sqlalchemyFix } from './sqlalchemy'

const FIXES: Record<FixTarget, (plans: readonly Plan[]) => string> = {
  pydantic: pydanticFix,
  sqlalchemy: sqlalchemyFix,
  django: djangoFix,
  node: nodeFix,
}

/** Code to copy, in which each field of the models is protected as it is advised. */
export function generateFix(models: readonly AuditedModel[], target: FixTarget): string {
  return FIXES[target](models.map(planOf))
}
