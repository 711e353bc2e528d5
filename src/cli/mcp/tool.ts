import type { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js'
import type { CallToolResult, ToolAnnotations } from '@modelcontextprotocol/sdk/types.js'
import { z } from 'zod'
import type { Runtime } from '../../core/runtime'
import type { Work } from '../../core/work'
import { toErrorData } from '../../shared/errors'
import { PROVIDER_IDS } from '../../shared/keys'

/** What the user allowed when starting the server. No call can change it. */
export interface Permissions {
  allowDeploy?: boolean
  allowRun?: boolean
  /** The folder of the one Function that may run on this machine. */
  local?: string
}

export interface Session extends Permissions {
  runtime: Runtime
}

interface Definition<Input extends z.ZodRawShape, Output extends z.ZodRawShape> {
  name: string
  title: string
  description: string
  annotations: ToolAnnotations
  input: Input
  output: Output
  /** `isError` marks a result that is whole, but reports a failure. */
  run(input: z.output<z.ZodObject<Input>>, session: Session, work: Work): Promise<Result<Output>>
}

type Result<Output extends z.ZodRawShape> = z.output<z.ZodObject<Output>> & {
  provider: string
  isError?: boolean
}

export type Tool = (server: McpServer, session: Session) => void

export const OFFLINE: ToolAnnotations = { readOnlyHint: true, openWorldHint: false }
export const READS_SERVICE: ToolAnnotations = { readOnlyHint: true, openWorldHint: true }

/** A document, best given as its text. */
export const documentSchema = z.union([z.string(), z.record(z.string(), z.unknown()), z.array(z.unknown())])

export function textOf(document: z.output<typeof documentSchema>): string {
  return typeof document === 'string' ? document : JSON.stringify(document, null, 2)
}

/** A list whose entries have at least these keys. */
export function listOf<Shape extends z.ZodRawShape>(shape: Shape): z.ZodType<object[]> {
  return z.array(z.looseObject(shape)) as z.ZodType<object[]>
}

const providerSchema = z
  .enum([...PROVIDER_IDS, 'local'])
  .describe('Who made this result; "local" used no key and no network')

export function defineTool<Input extends z.ZodRawShape, Output extends z.ZodRawShape>(
  tool: Definition<Input, Output>,
): Tool {
  const { name, title, description, annotations } = tool
  // A misspelt input is refused: ignored, it could leave a field in clear.
  const inputSchema: z.ZodType = z.strictObject(tool.input)
  const outputSchema: z.ZodType = z.looseObject({ provider: providerSchema, ...tool.output })
  return (server, session) => {
    server.registerTool(
      name,
      { title, description, annotations, inputSchema, outputSchema },
      async (input, { signal }): Promise<CallToolResult> => {
        try {
          const { isError, ...result } = await tool.run(input as never, session, { signal, report: () => {} })
          const text = JSON.stringify(result)
          return {
            isError,
            content: [{ type: 'text', text }],
            structuredContent: JSON.parse(text) as Record<string, unknown>,
          }
        } catch (error) {
          return {
            isError: true,
            content: [{ type: 'text', text: JSON.stringify({ error: toErrorData(error) }) }],
          }
        }
      },
    )
  }
}
