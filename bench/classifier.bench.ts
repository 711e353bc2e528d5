import { existsSync } from 'node:fs'
import { classify } from '../src/core/classify/classify'
import { classifyRows, type JudgedRow, readRows, score, withFacts } from '../src/core/classify/testing/score'
import { CLASS_LABELS } from '../src/shared/classes'
import { against, type Row, timeInTurns } from './measure'

const LABELLED = '../shared/vectors/audit/fields.jsonl'

/** The rules were first written without these sources, and later corrected on them. */
const SET_ASIDE = ['aws/api-models-aws', 'spree/spree', 'MIT-LCP/mimic-code', 'OpenXE-org/OpenXE']
const SET_ASIDE_AT_FIRST_SIGHT = 'precision 0.971, recall 0.881, F1 0.924'
const COPIES = 20
const ROUNDS = 7

function accuracy(work: string, rows: readonly JudgedRow[], leastF1: number): Row {
  const { precision, recall, f1 } = score(rows)
  return {
    work: `${work}, ${rows.length} fields`,
    measured: `precision ${precision.toFixed(3)}, recall ${recall.toFixed(3)}, F1 ${f1.toFixed(3)}`,
    target: `precision 0.90, F1 ${leastF1}`,
    holds: precision >= 0.9 && f1 >= leastF1,
  }
}

export async function measure(): Promise<Row[]> {
  if (!existsSync(LABELLED)) {
    return [{ work: 'Classify', measured: `not run: ${LABELLED} is absent`, target: 'F1 0.92', holds: false }]
  }
  const labelled = readRows(LABELLED)
  const rows = classifyRows(labelled)
  const setAside = accuracy(
    'Classify the set-aside sources',
    rows.filter((row) => SET_ASIDE.includes(row.source)),
    0.85,
  )
  setAside.measured += `; before any tuning on them, ${SET_ASIDE_AT_FIRST_SIGHT}`

  const perClass = (['pci', 'secret', 'phi', 'pii'] as const).map((dataClass): Row => {
    const { f1 } = score(rows, dataClass)
    return {
      work: `Classify ${CLASS_LABELS[dataClass]}`,
      measured: `F1 ${f1.toFixed(3)}`,
      target: 'F1 0.85',
      holds: f1 >= 0.85,
    }
  })

  const many = Array.from({ length: COPIES }, (_, copy) =>
    labelled.map((row) => ({ ...row, source: `${row.source} ${copy}` })),
  ).flat()
  // Each round has its own objects, since what siblings say is remembered by object.
  const fresh = Array.from({ length: ROUNDS + 1 }, () => withFacts(many))
  const text = JSON.stringify(many)
  const [ours = NaN, parse = NaN] = await timeInTurns(
    ROUNDS,
    () => fresh.pop()?.forEach(({ facts }) => classify(facts)),
    () => JSON.parse(text),
  )
  const speed: Row = {
    work: `Classify ${many.length} fields, warm, against JSON.parse of their list`,
    measured: against(ours, parse),
    target: '15 times',
    holds: ours <= 15 * parse,
  }
  return [accuracy('Classify, sensitive against safe', rows, 0.92), ...perClass, setAside, speed]
}
