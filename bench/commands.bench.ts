import { createECDH } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { against, type Row, timeInTurns } from './measure'
import { customer, SANDBOX_KEY, saved, scratch } from './support/inputs'
import { CLI, runNode } from './support/processes'

const VALUES = 100_000

async function encryptAgainstSdk(): Promise<Row> {
  const file = saved(
    'values.json',
    JSON.stringify(Array.from({ length: VALUES / 5 }, (_, index) => customer(index))),
  )
  const key = createECDH('prime256v1')
  key.setPrivateKey(SANDBOX_KEY, 'hex')
  const [ourOutput, theirOutput] = [join(scratch, 'ours'), join(scratch, 'theirs')]
  const [ours = NaN, theirs = NaN] = await timeInTurns(
    5,
    () => runNode([CLI, 'encrypt', file, '--all', '--role', 'bench'], ourOutput),
    () =>
      runNode(['bench/support/sdk-encrypt.mjs', file, key.getPublicKey('base64', 'compressed')], theirOutput),
  )
  for (const output of [ourOutput, theirOutput]) {
    if (readFileSync(output, 'utf8').match(/"ev:/g)?.length !== VALUES)
      throw new Error(`${output} lacks tokens.`)
  }
  return {
    work: '`encrypt --all` on 100,000 values: @evervault/sdk against ours, whole process',
    measured: against(theirs, ours),
    target: 'at least 3 times',
    holds: theirs / ours >= 3,
  }
}

async function versionAgainstNode(): Promise<Row> {
  const [ours = NaN, bare = NaN] = await timeInTurns(
    21,
    () => runNode([CLI, '--version']),
    () => runNode(['-e', '0']),
  )
  return {
    work: '`sealbench --version` against `node -e 0`',
    measured: against(ours, bare),
    target: 'at most 2 times',
    holds: ours / bare <= 2,
  }
}

export async function measure(): Promise<Row[]> {
  return [await encryptAgainstSdk(), await versionAgainstNode()]
}
