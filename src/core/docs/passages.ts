/** A paragraph, a list item, a table row or a block of code, without its markup. */
export interface Passage {
  text: string
  code: boolean
}

export function plainText(markdown: string): string {
  return markdown
    .replace(/\[((?:[^[\]`]|`[^`]*`)+)\]\([^)\s]+\)/g, '$1')
    .replace(
      /`([^`]+)`|\*\*|(?<![\w*])\*(?=\w)|(?<=\w)\*(?![\w*])|\\(?=\W)/g,
      (_, code?: string) => code?.replaceAll('\\|', '|') ?? '',
    )
    .replace(/\s+/g, ' ')
    .trim()
}

function rowText(row: string): string {
  const [first, ...rest] = row
    .split(/(?<!\\)\|/)
    .map(plainText)
    .filter(Boolean)
  return rest.length > 0 ? `${first}: ${rest.join(' · ')}` : (first ?? '')
}

export function passagesOf(markdown: string): Passage[] {
  return markdown.split(/^ *```.*$/m).flatMap((part, index): Passage[] => {
    if (index % 2 === 1) return [{ text: part.trim().replace(/\s+/g, ' '), code: true }]
    return part
      .split(/\n{2,}|\n(?= *(?:[-*] |\d+\. |\|))/)
      .map((block) => block.trim())
      .filter((block, at, blocks) => block !== '' && !isRule(block) && !isRule(blocks[at + 1] ?? ''))
      .map((block) => ({
        text: block.startsWith('|') ? rowText(block) : plainText(block.replace(/^(?:[-*>]|\d+\.) /, '')),
        code: false,
      }))
  })
}

/** The line under a table's header. */
const isRule = (line: string): boolean => /^\|[\s:|-]+$/.test(line) && line.includes('-')
