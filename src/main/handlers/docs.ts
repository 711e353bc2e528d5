import { shell } from 'electron'
import { guidePages } from '../../core/docs/guide'
import { requireGuideLink } from '../../core/docs/links'
import type { docsCalls } from '../../shared/contract/docs'
import type { Handlers } from '../ipc/handlers'

export const docsHandlers: Handlers<typeof docsCalls> = {
  'docs.pages': () => guidePages,
  'docs.openLink': (url) => shell.openExternal(requireGuideLink(url)),
}
