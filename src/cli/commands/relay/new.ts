import { readRelay } from '../../../core/relay/document'
import { relayFrom } from '../../../core/relay/new'
import { TEMPLATES } from '../../../core/relay/templates'
import { plural } from '../../../shared/wording'
import { notify, print } from '../../output'
import { readSource } from './sources'

export async function printNew({ from, destination }: { from: string; destination?: string }): Promise<void> {
  const { text, notices } = await relayFrom({ ...(await readSource(from)), destination })
  const { routes, destinationDomain } = readRelay(text).relay
  const selections = routes.flatMap((route) => route.request[0]?.selections ?? [])
  print(text)
  notices.forEach(notify)
  notify(
    `A relay to ${destinationDomain} with ${plural(routes.length, 'route')} and ${plural(selections.length, 'selector')}.`,
  )
}

export function printTemplate(name: string): void {
  for (const { id, text } of TEMPLATES) if (id === name) print(text)
}
