import type { ReactElement } from 'react'
import type { GuidePage } from '../../../shared/guide'
import { goTo } from './state'

export function Contents({ pages }: { pages: readonly GuidePage[] }): ReactElement {
  const groups = [...new Set(pages.map((page) => page.group))]
  return (
    <div className="docs-list scroll">
      {groups.map((group) => (
        <section key={group} className="docs-group">
          <h3 className="dim small">{group}</h3>
          {pages
            .filter((page) => page.group === group)
            .map(({ name, title }) => (
              <button
                key={name}
                type="button"
                className="docs-entry"
                onClick={() => goTo({ question: '', section: name })}
              >
                {title}
              </button>
            ))}
        </section>
      ))}
    </div>
  )
}
