import type { EnclaveFile } from '../../shared/contract/enclaves'
import { readExpectedPcrs } from './expected-pcrs'
import { asText, documentIn, readTlsCertificate } from './input'

/** Tells which of the screen's three inputs a file is, and spells it as text. */
export async function sortFile(bytes: Buffer): Promise<EnclaveFile> {
  const certificate = await readTlsCertificate(bytes).catch(() => undefined)
  if (certificate)
    return { kind: documentIn(certificate) ? 'document' : 'certificate', text: certificate.toString() }
  const text = await asText(bytes)
  if (text === undefined) return { kind: 'document', text: bytes.toString('base64') }
  const sets = await readExpectedPcrs(text).catch(() => [])
  return { kind: sets.length > 0 ? 'pcrs' : 'document', text }
}
