// Remakes the bundled sample: npx tsx src/core/attestation/testing/make-sample.ts. Its keys are not kept.
import { writeFileSync } from 'node:fs'
import { makeEnclave } from './enclave'

void makeEnclave({ now: Date.UTC(2026, 0, 15, 9, 30) }).then(({ document, root, certificate, pcr }) => {
  const note = 'A sample made for Sealbench with throwaway keys. AWS did not sign it, and no enclave ran.'
  const files = {
    'attestation.json': `${JSON.stringify({ note, attestation_doc: document.toString('base64') }, null, 2)}\n`,
    'pcrs.txt': [0, 1, 2, 8].map((index) => `${index}=${pcr(index)}\n`).join(''),
    'root.crt': root.toString(),
    'tls.crt': certificate.toString(),
  }
  for (const [name, text] of Object.entries(files)) writeFileSync(`resources/samples/enclave/${name}`, text)
})
