import { useState } from 'react'
import { create } from 'zustand'
import type { OverrideEdit } from '../../../shared/audit'
import type { AuditRequest, AuditSource, AuditView } from '../../../shared/contract/audit'
import { FIRST_SAMPLE } from './samples'

interface AuditState {
  request: AuditRequest
  /** Counts changes of the request, which can be too large to compare. */
  revision: number
  /** Counts the things opened. Editing one, or reading it again, does not change it. */
  document: number
  name: string
}

const sourceOf = (content: AuditSource['content'], document: number): AuditSource => ({
  id: `${document}/${crypto.randomUUID()}`,
  content,
})

export function isViewOf(document: number, view: AuditView): boolean {
  return view.source.startsWith(`${document}/`)
}

export const useAuditState = create<AuditState>(() => ({
  request: { source: sourceOf(FIRST_SAMPLE.text, 0), edits: [] },
  revision: 0,
  document: 0,
  name: FIRST_SAMPLE.name,
}))

export function changeRequest(change: Partial<AuditRequest>): void {
  useAuditState.setState(({ request, revision }) => ({
    request: { ...request, ...change },
    revision: revision + 1,
  }))
}

/** Overrides and the baseline belong to what was open. Only the same file, opened again, keeps its baseline. */
export function openDocument(content: AuditSource['content'], name: string): void {
  useAuditState.setState(({ request, revision, document, name: open }) => ({
    request: {
      source: sourceOf(content, document + 1),
      edits: [],
      baseline: name === open ? request.baseline : undefined,
    },
    revision: revision + 1,
    document: document + 1,
    name,
  }))
}

/** Reads what is open again, or a new version of it. */
export function auditAgain(content = useAuditState.getState().request.source.content, pasted = false): void {
  if (pasted) useAuditState.setState({ name: 'Pasted text' })
  changeRequest({ source: sourceOf(content, useAuditState.getState().document) })
}

/** `noteOnly` spares a new audit for each key press. Saves and exports still get the note. */
export function editOverride(edit: OverrideEdit, noteOnly: boolean): void {
  useAuditState.setState(({ request, revision }) => {
    const others = request.edits.filter(({ file, path }) => file !== edit.file || path !== edit.path)
    return { request: { ...request, edits: [...others, edit] }, revision: noteOnly ? revision : revision + 1 }
  })
}

/** State that starts afresh when something else is opened. A `key` would do, but making Monaco again is slow. */
export function usePerDocument<Value>(initial: Value): [Value, (value: Value) => void] {
  const document = useAuditState((state) => state.document)
  const [held, hold] = useState({ document, value: initial })
  return [held.document === document ? held.value : initial, (value) => hold({ document, value })]
}
