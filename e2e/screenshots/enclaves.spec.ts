import { makeEnclave } from '../../src/core/attestation/testing/enclave'
import { expect, photograph, test } from '../support/test'

test('the Enclaves screen', async ({ launch }) => {
  const app = await launch()
  await app.goTo('Enclaves')
  await expect(app.pane('Verdict')).toContainText('Passed')
  await photograph(app, 'enclaves')

  const { json } = await makeEnclave({
    now: Date.UTC(2024, 0),
    fields: { pcrs: new Map([[0, Buffer.alloc(48)]]) },
  })
  await app.paste('Document', json)
  await expect(app.pane('Verdict')).toContainText('debug mode')
  await app.screen.getByRole('button', { name: 'Time to verify at' }).click()
  await app.page.getByRole('option', { name: 'As of a given time' }).click()
  await photograph(app, 'enclaves-failing')

  await app.paste('Document', ' ')
  await expect(app.pane('Verdict')).toContainText('Load the sample')
  await photograph(app, 'enclaves-empty')
})
