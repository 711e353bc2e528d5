import Slugger from 'github-slugger'
import type { GuideSection } from '../../shared/guide'
import { plainText } from './passages'

/** Cuts a page at its headings. Their slugs are GitHub's, so one link works there and in the app. */
export function sectionsOf(page: string, markdown: string): GuideSection[] {
  const slugger = new Slugger()
  const sections: GuideSection[] = []
  let fenced = false
  for (const line of markdown.split(/\r?\n/)) {
    if (/^\s*```/.test(line)) fenced = !fenced
    const [, hashes, title] = (!fenced && /^(#{1,4}) (.+)/.exec(line)) || []
    const current = sections.at(-1)
    if (hashes && title) {
      const heading = plainText(title)
      const slug = slugger.slug(heading)
      const id = current ? `${page}#${slug}` : page
      sections.push({
        id,
        page,
        pageTitle: current?.pageTitle ?? heading,
        heading,
        level: hashes.length,
        markdown: '',
      })
    } else if (current) current.markdown += `${line}\n`
  }
  return sections.map((section) => ({ ...section, markdown: section.markdown.trim() }))
}
