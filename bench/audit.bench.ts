import { existsSync, readFileSync } from 'node:fs'
import { auditText } from '../src/core/audit/audit'
import { against, type Row, timeInTurns } from './measure'

const TWILIO = '../shared/vectors/real/twilio.openapi.json'
const MAX_RATIO = 30

export async function measure(): Promise<Row[]> {
  if (!existsSync(TWILIO)) {
    console.error(`The audit is not measured: ${TWILIO} is absent.`)
    return []
  }
  const text = readFileSync(TWILIO, 'utf8')
  const [ours = NaN, parse = NaN] = await timeInTurns(
    15,
    () => auditText({ text }),
    () => JSON.parse(text),
  )
  return [
    {
      work: 'Audit Twilio’s OpenAPI file, warm, against `JSON.parse`',
      measured: against(ours, parse),
      target: `at most ${MAX_RATIO} times`,
      holds: ours <= parse * MAX_RATIO,
    },
  ]
}
