import { SealbenchError } from '../../shared/errors'
import { MEGABYTE } from '../../shared/limits'
import { LineIndex } from '../../shared/lines'
import { ellipsis } from '../../shared/wording'
import { checkSize } from '../input/limits'
import type { PayloadNode } from '../payload/model'
import { parsePayload } from '../payload/parse'
import type { PcrSet } from './pcrs'

interface Entry {
  name: string
  value: string
  offset?: number
}

const PCR_NAME = /^(?:pcr[ _-]?)?(\d{1,2})$/i
/** What nitro-cli and Evervault's CLI write beside the PCRs. Any other name is a mistake that would check nothing. */
const BESIDE_PCRS = /^(hash_?algorithm|signature)$/i
const HOLDS_PCRS = /^(pcrs|attestation|(enclave_?)?measurements)$/i
const ATTESTATION_TABLE = /^\[attestation\]/m

/**
 * Sets of expected PCRs, from lines of `N=HEX` with a blank line between sets, from JSON (a set, a list of sets, or
 * the output of a build), or from an `enclave.toml`.
 */
export async function readExpectedPcrs(text: string): Promise<PcrSet[]> {
  checkSize(text, MEGABYTE, 'The list of PCRs')
  const json = /^\s*[[{]/.test(text) && !ATTESTATION_TABLE.test(text)
  const groups = json
    ? (await parsePayload({ text, format: 'json' })).documents.flatMap(groupsInJson)
    : groupsInLines(text)
  return groups.map((entries) => toSet(entries, text))
}

/** One set, from `N=HEX` arguments. */
export function pcrSetFrom(assignments: readonly string[]): PcrSet {
  return toSet(assignments.map(toEntry), '')
}

function groupsInJson(node: PayloadNode): Entry[][] {
  if (node.kind === 'leaf') return [[]]
  if (node.kind === 'array') return node.children.flatMap(groupsInJson)
  const holder = node.children.find(({ key }) => HOLDS_PCRS.test(String(key)))
  if (holder) return groupsInJson(holder)
  const given = node.children.filter((child) => child.kind !== 'leaf' || child.type !== 'null')
  return [
    given.map((child) => ({
      name: String(child.key),
      ...(child.kind === 'leaf' ? { value: child.text, offset: child.start } : { value: '' }),
    })),
  ]
}

function groupsInLines(text: string): Entry[][] {
  const toml = ATTESTATION_TABLE.test(text)
  const groups: Entry[][] = [[]]
  let wanted = !toml
  for (const { 0: whole, index: offset } of text.matchAll(/[^\r\n]*(?:\r\n?|\n|$)/g)) {
    const line = whole.replace(/#.*/s, '').trim()
    if (toml && line.startsWith('[')) wanted = ATTESTATION_TABLE.test(line)
    else if (!toml && whole.trim() === '') groups.push([])
    else if (wanted && line) groups.at(-1)?.push({ ...toEntry(line), offset })
  }
  return toml ? groups : groups.filter((entries) => entries.length > 0)
}

function toEntry(line: string): Entry {
  const [name = '', ...rest] = line.split(/[=:]/)
  const bare = (part: string): string => part.trim().replace(/^["']|["']?,?$/g, '')
  return { name: bare(name), value: bare(rest.join('=')) }
}

function toSet(entries: readonly Entry[], text: string): PcrSet {
  const set = new Map<number, string>()
  for (const { name, value, offset } of entries.filter((entry) => !BESIDE_PCRS.test(entry.name))) {
    const refuse = (message: string): SealbenchError =>
      unusable(message, offset === undefined ? undefined : new LineIndex(text).placeOf(offset))
    const index = Number(PCR_NAME.exec(name)?.[1])
    const hex = value.replace(/^0x/i, '').toLowerCase()
    if (Number.isNaN(index)) throw refuse(`"${ellipsis(name, 12)}" does not name a PCR.`)
    if (!/^[\da-f]+$/.test(hex)) throw refuse(`The value of PCR${index} is not hex digits.`)
    if ((set.get(index) ?? hex) !== hex) throw refuse(`PCR${index} has two values in one set.`)
    set.set(index, hex)
  }
  if (set.size === 0) throw unusable('A set has no PCR in it, and would match any enclave.')
  return set
}

function unusable(message: string, place?: SealbenchError['place']): SealbenchError {
  const hint = 'Write each PCR as 0=HEX. In a list, a blank line starts another set.'
  return new SealbenchError('usage/pcrs', message, { hint, place })
}
