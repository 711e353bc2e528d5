import { SealbenchError } from '../../shared/errors'
import { guideSections } from './guide'

/** The targets of the links in some Markdown, less those that are only shown as code. */
export function linksIn(markdown: string): string[] {
  const prose = markdown.replace(/```[^]*?```|`[^`\n]*`/g, 'code')
  return [...prose.matchAll(/\]\(([^)\s]+)\)|<(https?:[^>\s]+)>/g)].map(
    ([, target, bare]) => target ?? bare ?? '',
  )
}

/** The window cannot have the browser open an address of its own choosing, which could carry data out. */
export function requireGuideLink(url: string): string {
  const held = guideSections.some(({ markdown }) => linksIn(markdown).includes(url))
  if (held && url.startsWith('https://')) return url
  throw new SealbenchError('usage/not-a-guide-link', 'Only the guide’s own links open in the browser.')
}
