import assistantRequest from '../../../../../resources/samples/relays/assistant.curl.txt?raw'
import assistantRelay from '../../../../../resources/samples/relays/assistant.relay.json?raw'
import recordsHar from '../../../../../resources/samples/relays/records.har?raw'
import recordsRelay from '../../../../../resources/samples/relays/records.relay.json?raw'
import shopRequest from '../../../../../resources/samples/relays/shop.curl.txt?raw'
import shopApi from '../../../../../resources/samples/relays/shop.openapi.yaml?raw'
import shopRelay from '../../../../../resources/samples/relays/shop.relay.json?raw'

/** A relay with something to check it against, and a request to try. */
export interface Example {
  label: string
  relay: string
  sample: { name: string; text: string }
  request?: string
}

export const FIRST_EXAMPLE: Example = {
  label: 'Sample: A shop’s checkout',
  relay: shopRelay,
  sample: { name: 'shop.openapi.yaml', text: shopApi },
  request: shopRequest,
}

export const EXAMPLES: Example[] = [
  FIRST_EXAMPLE,
  {
    label: 'Sample: An old records service',
    relay: recordsRelay,
    sample: { name: 'records.har', text: recordsHar },
  },
  {
    label: 'Sample: An outside AI service',
    relay: assistantRelay,
    sample: { name: 'assistant.curl.txt', text: assistantRequest },
  },
]
