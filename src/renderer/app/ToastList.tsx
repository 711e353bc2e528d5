import { X } from 'lucide-react'
import type { ReactElement } from 'react'
import { Banner } from '../ui/Banner'
import { Button } from '../ui/Button'
import { dismiss, useToasts } from './toasts'

export function ToastList(): ReactElement {
  const { toasts } = useToasts()
  return (
    <section className="toasts stack" aria-label="Messages" data-react-aria-top-layer>
      {toasts.map((toast) => (
        <Banner
          key={toast.message}
          tone={toast.tone}
          actions={
            <Button compact variant="quiet" icon={X} aria-label="Dismiss" onPress={() => dismiss(toast)} />
          }
        >
          {toast.message}
        </Banner>
      ))}
    </section>
  )
}
