import type { Bridge, CallInput, CallName, CallOutput, Events, Reply } from '../../shared/contract'
import { packLongTexts, PIECE_LENGTH, unpackLongTexts } from '../../shared/contract/long-texts'
import type { FileRef } from '../../shared/contract/shell'
import { cancelled, fromErrorData } from '../../shared/errors'
import type { Progress } from '../../shared/work'

const bridge = (window as unknown as { sealbench: Bridge }).sealbench
const listeners = new Set<(name: keyof Events, data: unknown) => void>()
bridge.listen((name, data) => listeners.forEach((listener) => listener(name, data)))

export const isMac = bridge.platform === 'darwin'

/** Returns the function that stops listening. */
export function onEvent<Name extends keyof Events>(
  name: Name,
  handle: (data: Events[Name]) => void,
): () => void {
  const listener = (fired: keyof Events, data: unknown): void => {
    if (fired === name) handle(data as Events[Name])
  }
  listeners.add(listener)
  return () => void listeners.delete(listener)
}

export interface CallOptions {
  signal?: AbortSignal
  onProgress?: (progress: Progress) => void
}

/** Rejects with a `SealbenchError`. Components use the hooks in `queries.ts`. */
export async function call<Name extends CallName>(
  name: Name,
  input: CallInput<Name>,
  { signal, onProgress }: CallOptions = {},
): Promise<CallOutput<Name>> {
  if (signal?.aborted) throw cancelled()
  const id = crypto.randomUUID()
  const cancel = (): void => bridge.cancel(id)
  const stopListening = onEvent('progress', (progress) => progress.id === id && onProgress?.(progress))
  signal?.addEventListener('abort', cancel)
  try {
    const packed = await packLongTexts(input, (text) => sendText(text, signal))
    if (signal?.aborted) throw cancelled()
    const output = unwrap(await bridge.call(id, name, packed))
    return (await unpackLongTexts(output, (textId) => receiveText(textId, signal))) as CallOutput<Name>
  } finally {
    stopListening()
    signal?.removeEventListener('abort', cancel)
  }
}

async function sendText(text: string, signal?: AbortSignal): Promise<string> {
  let id = await call('text.append', { piece: '' }, { signal })
  for (let at = 0; at < text.length; at += PIECE_LENGTH)
    id = await call('text.append', { id, piece: text.slice(at, at + PIECE_LENGTH) }, { signal })
  return id
}

async function receiveText(id: string, signal?: AbortSignal): Promise<string> {
  const pieces: string[] = []
  do pieces.push(await call('text.take', id, { signal }))
  while (pieces.at(-1) !== '')
  const text = pieces.join('')
  // Joining is enough for one task; drawing the text gets its own.
  await new Promise((resolve) => setTimeout(resolve))
  return text
}

export async function adoptDropped(file: File): Promise<FileRef> {
  return unwrap(await bridge.adopt(file))
}

function unwrap<Value>(reply: Reply<Value>): Value {
  if (reply.error) throw fromErrorData(reply.error)
  return reply.value
}
