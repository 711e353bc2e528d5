import { type ReactElement, useState } from 'react'
import { useAction } from '../../../app/queries'
import { TextField } from '../../../ui/TextField'
import { FormDialog } from '../FormDialog'
import { InlineError } from '../../../ui/InlineError'
import { closeDialog, currentText, showTab } from '../state'
import { proxyStarted, useProxyState } from './proxy-state'

export function RunDialog(): ReactElement {
  const [settings, setSettings] = useState(useProxyState.getState().settings)
  const start = useAction('relay.start', {
    inlineError: true,
    onSuccess(running) {
      proxyStarted(running, settings)
      closeDialog()
      showTab('traffic')
    },
  })
  const port = Number(settings.port)
  const isPort = /^\d*$/.test(settings.port) && port <= 65_535
  return (
    <FormDialog
      title="Run the relay on this machine"
      submit="Start"
      isReady={isPort && !start.isPending}
      onSubmit={() =>
        start.mutate({ relay: currentText(), port, upstream: settings.upstream.trim() || undefined })
      }
    >
      <p className="dim">It listens on 127.0.0.1, uses the sandbox key, and follows your edits.</p>
      <TextField
        label="Upstream"
        showLabel
        mono
        autoFocus
        placeholder="The built-in echo"
        description="Where requests go, such as http://127.0.0.1:3000. The echo answers with what it was sent."
        value={settings.upstream}
        onChange={(upstream) => setSettings({ ...settings, upstream })}
      />
      <TextField
        label="Port"
        showLabel
        mono
        placeholder="Any free port"
        error={isPort ? undefined : 'A port is a number up to 65535.'}
        value={settings.port}
        onChange={(typed) => setSettings({ ...settings, port: typed.trim() })}
      />
      <InlineError error={start.error} />
    </FormDialog>
  )
}
