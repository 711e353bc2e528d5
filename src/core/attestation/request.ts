import type { AttestationAnswer, AttestationRequest } from '../../shared/contract/enclaves'
import { toErrorData } from '../../shared/errors'
import { readExpectedPcrs } from './expected-pcrs'
import { readEvidence, readTlsCertificate } from './input'
import { parseAsOf } from './time'
import { verifyAttestation } from './verify'

/** Verifies what the Enclaves screen holds. An input that cannot be read gives no verdict, and is named. */
export async function answer(request: AttestationRequest): Promise<AttestationAnswer> {
  let input: keyof AttestationRequest = 'document'
  const read = async <Value>(
    name: typeof input,
    parse: (bytes: Buffer) => Promise<Value>,
  ): Promise<Value | undefined> =>
    request[(input = name)].trim() === '' ? undefined : parse(Buffer.from(request[name]))
  try {
    const { document, certificate: carrier } = await readEvidence(Buffer.from(request.document))
    const certificate = (await read('certificate', readTlsCertificate)) ?? carrier
    const pcrSets = await read('pcrs', (bytes) => readExpectedPcrs(bytes.toString()))
    const root = await read('root', (bytes) => readTlsCertificate(bytes, 'The root'))
    input = 'at'
    return {
      report: verifyAttestation({ document, certificate }, { at: parseAsOf(request.at), pcrSets, root }),
    }
  } catch (error) {
    return { error: toErrorData(error), input }
  }
}
