import clinic from '../../../../resources/samples/clinic_models.py?raw'
import shop from '../../../../resources/samples/shop.sql?raw'

export const FIRST_SAMPLE = { name: 'clinic_models.py', text: clinic }

export const SAMPLES = [
  { label: 'A clinic’s Python models', ...FIRST_SAMPLE },
  { label: 'A shop’s SQL tables', name: 'shop.sql', text: shop },
]
