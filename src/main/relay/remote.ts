import type { MessagePort } from 'node:worker_threads'
import type { Reply } from '../../shared/contract'
import { fromErrorData, type SealbenchError, toErrorData } from '../../shared/errors'

interface Question {
  id: number
  method: string
  inputs: unknown[]
}

type Methods = Record<string, (...inputs: unknown[]) => unknown>

/** Lets the other end of a port call an object's methods. */
export function offer(port: MessagePort, methods: object): void {
  const answer = async ({ method, inputs }: Question): Promise<Reply> => {
    try {
      return { value: await (methods as Methods)[method]?.(...inputs) }
    } catch (error) {
      return { error: toErrorData(error) }
    }
  }
  port.on(
    'message',
    (question: Question) => void answer(question).then((reply) => port.postMessage([question.id, reply])),
  )
}

export type Caller<Remote> = <Name extends keyof Remote & string>(
  method: Name,
  ...inputs: Remote[Name] extends (...inputs: infer Inputs) => unknown ? Inputs : never
) => Promise<Remote[Name] extends (...inputs: never) => infer Output ? Awaited<Output> : never>

/** Calls what the other end offers. Once the port has closed, calls fail with `gone`. */
export function callerOf<Remote>(port: MessagePort, gone: () => SealbenchError): Caller<Remote> {
  const waiting = new Map<number, (reply: Reply) => void>()
  let asked = 0
  let closed = false
  port.on('message', ([id, reply]: [number, Reply]) => {
    waiting.get(id)?.(reply)
    waiting.delete(id)
  })
  port.once('close', () => {
    closed = true
    for (const settle of waiting.values()) settle({ error: toErrorData(gone()) })
  })
  return (method, ...inputs) =>
    new Promise((resolve, reject) => {
      if (closed) return reject(gone())
      const id = asked++
      waiting.set(id, (reply) =>
        reply.error ? reject(fromErrorData(reply.error)) : resolve(reply.value as never),
      )
      port.postMessage({ id, method, inputs } satisfies Question)
    })
}
