import { loadAcceptances } from '../../core/relay/acceptances'
import { parseRelayText } from '../../core/relay/document'
import { isMessageText, splitMessages } from '../../core/relay/evidence/requests'
import { relayFrom } from '../../core/relay/new'
import type { Work } from '../../core/work'
import type { Opened } from '../../shared/contract/relay'
import type { FileRef } from '../../shared/contract/shell'
import { SealbenchError } from '../../shared/errors'
import { pack } from './packed-evidence'
import { readStamped } from './relay-file'

/** A relay opens as itself, even a broken one, so that it can be mended here. */
function isRelay(text: string): boolean {
  if (!/"(destinationDomain|routes)"\s*:/.test(text) || isMessageText(text)) return false
  try {
    return Boolean(parseRelayText(text))
  } catch (error) {
    if (!(error instanceof SealbenchError)) throw error
    return error.code === 'input/syntax' && text.includes('"destinationDomain"')
  }
}

export async function openText(
  { text, name, selectors }: { text: string; name: string; selectors?: string[] },
  work: Work,
): Promise<Opened> {
  if (!selectors && isRelay(text))
    return { kind: 'relay', document: { content: { text: text.replace(/^\ufeff/, ''), acceptances: [] } } }
  const made = await relayFrom({ text, fileName: name, selectors }, work)
  const request = isMessageText(text) ? splitMessages(text)[0]?.text : undefined
  return {
    kind: 'sample',
    sample: { name, evidence: pack(made.evidence), request },
    relay: made.text,
    notices: made.notices,
  }
}

export async function openFile(ref: FileRef, path: string, work: Work): Promise<Opened> {
  const { text, ...file } = await readStamped(path)
  if (!isRelay(text)) return openText({ text, name: ref.name }, work)
  const content = { text, acceptances: await loadAcceptances(path) }
  return { kind: 'relay', document: { content, file: { ref, ...file } } }
}
