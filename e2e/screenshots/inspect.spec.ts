import { formatVectors, pydantic } from '../../src/core/tokens/testing/examples'
import { expect, photograph, test } from '../support/test'

test('the Inspect screen', async ({ launch }) => {
  const app = await launch({
    env: { ENCRYPTION_KEY: `${formatVectors('fernet').cases[0].key},${pydantic.cases[0].key}` },
  })
  await expect(app.pane('Token at cursor')).toContainText('nonce')
  await photograph(app, 'token-parts')
  await app.goTo('Inspect')
  await expect(app.pane('Token')).toContainText('nonce')
  await photograph(app, 'inspect')

  await app.command('Reveal: try the keys held')
  await app.screen.getByRole('button', { name: 'Show values' }).click()
  await photograph(app, 'inspect-revealed')
  await app.screen.getByRole('button', { name: '1 damaged' }).click()
  await photograph(app, 'inspect-damaged')

  await app.command('Rotate the tokens in this text')
  await app.command('Re-encrypt the tokens now')
  await expect(app.pane('After')).toContainText('re-encrypted under')
  await photograph(app, 'rotate')

  await app.command('Inspect the tokens in this text')
  await app.command('Sample: A half-migrated table')
  await app.screen.getByRole('button', { name: 'Show columns' }).click()
  await photograph(app, 'inspect-columns')

  await app.command('Rotate the tokens in this text')
  await app.screen.getByRole('button', { name: 'Rotate to' }).click()
  await app.page.getByRole('option', { name: 'To AWS KMS' }).click()
  await app.command('Re-encrypt the tokens now')
  await expect(app.pane('After').getByRole('alert')).toBeVisible()
  await photograph(app, 'rotate-failing')

  await app.command('Inspect the tokens in this text')
  await app.paste('Text', '')
  await expect(app.screen).toContainText('Paste a token above')
  await photograph(app, 'inspect-empty')
})
