import { z } from 'zod'
import { type GuideHit, type GuidePage, MAX_QUESTION_LENGTH } from '../guide'
import { inMain, inWorker } from './call'

export const docsCalls = {
  'docs.pages': inMain(z.void()).returns<GuidePage[]>(),
  'docs.search': inWorker(z.string().max(MAX_QUESTION_LENGTH)).returns<GuideHit[]>(),
  /** Refused unless the guide itself links to this https address. */
  'docs.openLink': inMain(z.string().max(2000)).returns<void>(),
}
