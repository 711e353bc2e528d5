import { SealbenchError, withPlace } from '../../../shared/errors'
import { MAX_INPUT_BYTES } from '../../../shared/limits'
import { checkSize } from '../../input/limits'
import type { Body, Operation, Operations } from '../../schema/operation'
import { readOperations } from '../../schema/operations'
import { checkpoint, UNWATCHED, type Work } from '../../work'
import { declaredKind } from '../assumptions'
import type { BodyOutline } from './body-fields'
import { endpointOf, mergeEndpoints } from './endpoint'
import { endpointOfMessage, recordedOutline } from './messages'
import type { Endpoint, Evidence } from './model'
import { isMessageText, type ParsedMessage, parsePiece, splitMessages } from './requests'

export type EvidenceSource = Parameters<typeof readOperations>[0]

const CHECKPOINT_EVERY = 50

/** Reads an OpenAPI file, a HAR file, a Postman collection, or any number of curl commands or raw requests. */
export async function readEvidence(source: EvidenceSource, work: Work = UNWATCHED): Promise<Evidence> {
  const evidence = await evidenceIn(source, work)
  if (evidence) return evidence
  throw new SealbenchError(
    'input/unknown-format',
    'This is not an OpenAPI file, a HAR file, a Postman collection, a curl command or a raw HTTP request.',
    { hint: 'A body alone does not say which method and path it is sent to.', place: { line: 1, column: 1 } },
  )
}

/** Undefined where the text is none of those. */
export async function evidenceIn(source: EvidenceSource, work: Work): Promise<Evidence | undefined> {
  checkSize(source.text, MAX_INPUT_BYTES)
  if (source.text.trim() === '') throw new SealbenchError('input/empty', 'The input is empty.')
  const operations = isMessageText(source.text) ? undefined : await readOperations(source, work)
  if (!operations && !isMessageText(source.text)) return undefined
  const evidence = await (operations ? fromOperations(operations, work) : fromMessages(source.text, work))
  if (evidence.endpoints.length > 0) return evidence
  throw new SealbenchError(
    'input/no-requests',
    'The input describes no request, so there is nothing to check.',
    {
      hint: evidence.unchecked[0]?.message,
    },
  )
}

async function fromOperations({ format, operations, warnings }: Operations, work: Work): Promise<Evidence> {
  const endpoints: Endpoint[] = []
  for (const [done, operation] of operations.entries()) {
    if (done % CHECKPOINT_EVERY === 0)
      await checkpoint(work, { stage: 'Classifying', done, total: operations.length })
    endpoints.push(await fromOperation(operation, format !== 'openapi'))
  }
  const unchecked = warnings.map((warning) => ({ message: withPlace(warning) }))
  return { format, endpoints: mergeEndpoints(endpoints), unchecked }
}

async function fromOperation(operation: Operation, recorded: boolean): Promise<Endpoint> {
  const { method, path, servers, parameters, requests, responses } = operation
  return endpointOf({
    method,
    path,
    servers,
    recorded,
    request: { parameters, bodies: await Promise.all(requests.map(requestOutline)) },
    response: { parameters: [], bodies: responses.map(bodyOutline) },
  })
}

async function requestOutline(body: Body): Promise<BodyOutline> {
  const sent =
    body.text === undefined
      ? undefined
      : await recordedOutline(body.text, body.rawContentType ?? body.contentType)
  if (!sent) return bodyOutline(body)
  // A collection's JSON may have comments, which are taken out before it is sent.
  const tolerated = sent.shape.gap && declaredKind(body.contentType) === 'json'
  return tolerated ? bodyOutline(body) : sent
}

function bodyOutline({ contentType, shape }: Body): BodyOutline {
  const declared = declaredKind(contentType)
  // Generators write a wildcard where the code takes JSON.
  const kind = /^(\*\/\*|application\/\*|)$/.test(contentType) ? 'json' : declared
  return { shape, kind, mediaType: contentType, guessed: kind !== declared }
}

async function fromMessages(text: string, work: Work): Promise<Evidence> {
  const messages: ParsedMessage[] = []
  for (const piece of splitMessages(text)) messages.push(await parsePiece(text, piece))
  const endpoints: Endpoint[] = []
  for (const [done, request] of messages.entries()) {
    if (done % CHECKPOINT_EVERY === 0)
      await checkpoint(work, { stage: 'Classifying', done, total: messages.length })
    const next = messages[done + 1]
    if (request.message.method)
      endpoints.push(await endpointOfExchange(request, next?.message.method ? undefined : next))
  }
  return { format: 'requests', endpoints: mergeEndpoints(endpoints), unchecked: [] }
}

export async function endpointOfExchange(
  request: ParsedMessage,
  response?: ParsedMessage,
): Promise<Endpoint> {
  const endpoint = await endpointOfMessage(request.message, response?.message)
  if (request.fromFile) endpoint.request.gaps.push({ message: 'It sends a file, which was not read.' })
  return endpoint
}
