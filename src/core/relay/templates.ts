import type { ActionName, RelayTemplate, Route, SelectionType } from '../../shared/relay'
import { printRelay } from './document'

function post(path: string, action: ActionName, type: SelectionType, selectors: string[]): Route {
  const selections = selectors.map((selector) => ({ type, selector }))
  return { method: 'POST', path, request: [{ action, selections }], response: [] }
}

export const TEMPLATES: RelayTemplate[] = [
  {
    id: 'inbound-checkout',
    title: 'Inbound checkout',
    description: 'Encrypts the card number and security code before they reach your API.',
    text: printRelay({
      destinationDomain: 'api.example.com',
      encryptEmptyStrings: true,
      authentication: null,
      routes: [post('/checkout', 'encrypt', 'json', ['$.card_number', '$.cvv'])],
    }),
    sample: [
      'curl https://api.example.com/checkout',
      "  -H 'Content-Type: application/json'",
      `  -d '{"card_number": "4242424242424242", "cvv": "123", "amount": 1999, "currency": "eur"}'`,
    ].join(' \\\n'),
  },
  {
    id: 'outbound-stripe',
    title: 'Outbound Stripe',
    description: 'Decrypts the card on its way from your API to Stripe, for callers with your API key.',
    text: printRelay({
      destinationDomain: 'api.stripe.com',
      encryptEmptyStrings: true,
      authentication: 'api-key',
      routes: [
        post('/v1/payment_methods', 'decrypt', 'form', [
          'card[number]',
          'card[cvc]',
          'card[exp_month]',
          'card[exp_year]',
        ]),
      ],
    }),
    sample: [
      'curl https://api.stripe.com/v1/payment_methods',
      '  -d type=card',
      "  -d 'card[number]=4242424242424242'",
      "  -d 'card[cvc]=123'",
      "  -d 'card[exp_month]=12'",
      "  -d 'card[exp_year]=2034'",
    ].join(' \\\n'),
  },
]
