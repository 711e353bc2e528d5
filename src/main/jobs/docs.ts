import { searchGuide } from '../../core/docs/search'
import type { docsCalls } from '../../shared/contract/docs'
import type { Jobs } from '../ipc/handlers'

const LISTED_HITS = 12

export const docsJobs: Jobs<typeof docsCalls> = {
  'docs.search': (question) => searchGuide(question, LISTED_HITS),
}
