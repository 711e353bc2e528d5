import { create } from 'zustand'
import { toErrorData, withPlace } from '../../shared/errors'

const SHOWN_FOR_MS = 3000
const MAX_SHOWN = 4

export interface Toast {
  message: string
  tone: 'good' | 'warning' | 'error'
}

export const useToasts = create<{ toasts: Toast[] }>(() => ({ toasts: [] }))

export function dismiss(dismissed: Toast): void {
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((other) => other !== dismissed) }))
}

/** Good news goes by itself; anything else stays until it is dismissed. */
export function toast(message: string, tone: Toast['tone'] = 'good'): void {
  const added = { message, tone }
  useToasts.setState(({ toasts }) => ({
    toasts: [...toasts.filter((other) => other.message !== message), added].slice(-MAX_SHOWN),
  }))
  if (tone === 'good') setTimeout(() => dismiss(added), SHOWN_FOR_MS)
}

export function toastError(error: unknown): void {
  const data = toErrorData(error)
  if (data.code !== 'work/cancelled') toast(`${withPlace(data)} ${data.hint ?? ''}`.trim(), 'error')
}
