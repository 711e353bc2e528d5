import checkout from '../../../../resources/samples/checkout.json?raw'
import customers from '../../../../resources/samples/customers.csv?raw'
import payment from '../../../../resources/samples/payment.curl.txt?raw'
import service from '../../../../resources/samples/service.yaml?raw'

export const FIRST_SAMPLE = { name: 'checkout.json', text: checkout }

export const SAMPLES = [
  { label: 'A checkout in JSON', ...FIRST_SAMPLE },
  { label: 'A payment as a curl command', name: 'payment.curl.txt', text: payment },
  { label: 'Customers in CSV', name: 'customers.csv', text: customers },
  { label: 'A service’s settings in YAML', name: 'service.yaml', text: service },
]
