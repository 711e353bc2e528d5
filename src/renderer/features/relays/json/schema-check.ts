import JsonWorker from 'monaco-editor/languages/features/json/json.worker?worker'
import { RELAY_JSON_SCHEMA } from '../../../../shared/relay-schema'
import { monaco } from '../../../ui/editor/monaco'

export const RELAY_LANGUAGE = 'relay-json'

interface Position {
  line: number
  character: number
}

/** The part of Monaco's JSON worker that is used. It counts from 0. */
interface JsonService {
  doValidation(uri: string): Promise<{ message: string; range: { start: Position; end: Position } }[]>
  doHover(uri: string, position: Position): Promise<{ contents: string[] } | null>
}

// Monaco's own JSON registration would add every editor feature to all the editors of the app, so its worker is
// started here instead. The first message wakes the worker, and the second configures it.
const thread = new JsonWorker()
thread.postMessage('start')
thread.postMessage({
  languageId: RELAY_LANGUAGE,
  languageSettings: {
    validate: true,
    comments: 'ignore',
    trailingCommas: 'ignore',
    schemas: [{ uri: 'sealbench:relay', fileMatch: ['*'], schema: RELAY_JSON_SCHEMA }],
  },
})
const worker = monaco.editor.createWebWorker<JsonService>({ worker: thread, keepIdleModels: true })

monaco.languages.register({ id: RELAY_LANGUAGE })
monaco.languages.registerHoverProvider(RELAY_LANGUAGE, {
  async provideHover({ uri }, { lineNumber, column }) {
    const service = await worker.withSyncedResources([uri])
    const hover = await service.doHover(uri.toString(), { line: lineNumber - 1, character: column - 1 })
    return hover && { contents: hover.contents.map((value) => ({ value })) }
  },
})

/** Underlines whatever departs from the schema of `relay.json`. */
export async function checkAgainstSchema(model: monaco.editor.ITextModel): Promise<void> {
  const version = model.getVersionId()
  const service = await worker.withSyncedResources([model.uri])
  const faults = await service.doValidation(model.uri.toString())
  if (model.isDisposed() || model.getVersionId() !== version) return
  const markers = faults.map(({ message, range: { start, end } }) => ({
    message,
    severity: monaco.MarkerSeverity.Error,
    startLineNumber: start.line + 1,
    startColumn: start.character + 1,
    endLineNumber: end.line + 1,
    endColumn: end.character + 1,
  }))
  monaco.editor.setModelMarkers(model, 'schema', markers)
}
