import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js'
import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js'
import { addPrompts } from './prompts'
import type { Session } from './tool'
import { docsQuery } from './tools/docs'
import { encrypt } from './tools/encrypt'
import { functionRun } from './tools/function'
import { inspect } from './tools/inspect'
import { relayCheck, relayCreate, relayList } from './tools/relays'
import { schemaSuggest } from './tools/schema'

const TOOLS = [encrypt, inspect, schemaSuggest, relayCreate, relayList, relayCheck, functionRun, docsQuery]

const INSTRUCTIONS =
  'Sealbench finds card numbers, personal data and secrets in schemas and payloads, and gets them out of plaintext. ' +
  'Its tools take text, never file paths. None decrypts a token or returns a key. Every result names its provider: ' +
  'what "sandbox" made is for trying things out, and Evervault cannot open it.'

/** Serves until standard input closes. Nothing else may write to standard output meanwhile. */
export async function serve(version: string, session: Session): Promise<void> {
  const server = new McpServer({ name: 'sealbench', version }, { instructions: INSTRUCTIONS })
  for (const add of TOOLS) add(server, session)
  addPrompts(server)
  await server.connect(new StdioServerTransport())
}
