import 'monaco-editor/languages/definitions/javascript/register'
import 'monaco-editor/languages/definitions/python/register'
import { skipToken } from '@tanstack/react-query'
import { Copy } from 'lucide-react'
import { type ReactElement, useEffect, useRef, useState } from 'react'
import type { FixTarget } from '../../../shared/audit'
import { toErrorData } from '../../../shared/errors'
import { useCommands } from '../../app/commands'
import { useAction, useCall } from '../../app/queries'
import { toast } from '../../app/toasts'
import { Button } from '../../ui/Button'
import { CodeEditor } from '../../ui/editor/CodeEditor'
import type { TextView } from '../../ui/editor/TextView'
import { Empty, Failure } from '../../ui/Empty'
import { Segmented } from '../../ui/Segmented'
import { useAuditState } from './state'
import type { AuditResult } from './useAudit'

const TARGETS = [
  { id: 'pydantic', label: 'pydantic' },
  { id: 'sqlalchemy', label: 'SQLAlchemy' },
  { id: 'django', label: 'Django' },
  { id: 'node', label: 'Node' },
] as const

export function FixPane({
  result: { view, shown, busy },
  model = -1,
  field,
}: {
  result: AuditResult
  model?: number
  /** The name of the field to scroll to. */
  field?: string
}): ReactElement {
  const revision = useAuditState((state) => state.revision)
  const [chosen, setChosen] = useState<FixTarget>()
  const about = view?.models[model]
  const target = chosen ?? about?.fix ?? 'node'
  const fix = useCall('audit.fix', shown && about && !busy ? { ...shown, model, target } : skipToken, {
    key: [revision, model, target],
  })
  const copy = useAction('clipboard.write', { onSuccess: () => toast('Copied the fix.') })
  const copyFix = (): void => {
    if (fix.data) copy.mutate(fix.data)
  }
  useCommands([{ id: 'result.copy', label: 'Copy the fix', run: copyFix, disabled: !fix.data }])

  const editor = useRef<TextView>(null)
  useEffect(() => {
    const code = fix.data ?? ''
    const body = Math.max(0, code.search(/^(class (?!Base\()|export )/m))
    editor.current?.reveal(Math.max(body, field ? code.indexOf(field, body) : 0))
  }, [fix.data, field])

  if (!about) return <Empty title="Select a model to see the code that protects it." />
  return (
    <>
      <div className="audit-tools row">
        <Segmented label="Library" choices={TARGETS} value={target} onChange={setChosen} />
        <span className="dim small truncate spacer">for {about.title}</span>
        <Button icon={Copy} isDisabled={!fix.data} onPress={copyFix}>
          Copy
        </Button>
      </div>
      {fix.error ? (
        <Failure error={toErrorData(fix.error)} />
      ) : (
        <CodeEditor
          label="Fix"
          viewRef={editor}
          text={fix.data ?? ''}
          language={target === 'node' ? 'javascript' : 'python'}
        />
      )}
    </>
  )
}
