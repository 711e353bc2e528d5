import { splitBash } from './bash'
import { splitCmd } from './cmd'
import { splitPowerShell } from './powershell'
import type { CommandLine, Word } from './word'

/** The arguments of each call of a program. A line that lost its continuation mark still belongs to the call. */
export function argumentsOf(program: RegExp, text: string): Word[][] {
  const calls: Word[][] = []
  let current: Word[] | undefined
  let atStart = true
  for (const item of split(text).items) {
    if (typeof item === 'string') {
      if (item !== 'line') current = undefined
      atStart = true
    } else if (atStart && program.test(item.text)) {
      calls.push((current = []))
      atStart = false
    } else {
      current?.push(item)
      // A copied prompt may stand before the program.
      atStart &&= item.text === '$'
    }
  }
  return calls
}

function split(text: string): CommandLine {
  const outsideSingleQuotes = text.replace(/(?<=\s)\$?'[^']*'/g, "''")
  if (/\s\^"|[ \t]\^[ \t]*\r?\n/.test(outsideSingleQuotes)) return splitCmd(text)
  if (/[ \t]`[ \t]*\r?\n/.test(outsideSingleQuotes)) return splitPowerShell(text)
  const plainWindows = /^\s*curl\.exe\s/i.test(text) && outsideSingleQuotes === text && !/\\\r?\n/.test(text)
  return plainWindows ? splitCmd(text) : splitBash(text)
}
