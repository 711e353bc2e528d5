import { useAction } from '../../app/queries'
import { toast } from '../../app/toasts'

export function useCopySecret(): (secret: string) => void {
  return useAction('keys.copySecret', {
    onSuccess: () => toast('Copied. It leaves the clipboard in a minute.'),
  }).mutate
}
