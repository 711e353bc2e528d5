import { sortFile } from '../../core/attestation/files'
import { MAX_ATTESTATION_BYTES } from '../../core/attestation/input'
import { fetchEvidence } from '../../core/attestation/live'
import { answer } from '../../core/attestation/request'
import { readBytes } from '../../core/input/read'
import type { enclavesCalls } from '../../shared/contract/enclaves'
import type { Jobs } from '../ipc/handlers'

export const enclavesJobs: Jobs<typeof enclavesCalls> = {
  'enclaves.verify': answer,

  async 'enclaves.fetch'(target, { work }) {
    const { document, certificate, host, warnings } = await fetchEvidence(target, work)
    return { host, warnings, document: document.toString('base64'), certificate: certificate.toString() }
  },

  'enclaves.read': async (file, { pathOf }) =>
    sortFile(await readBytes(await pathOf(file), MAX_ATTESTATION_BYTES)),
}
