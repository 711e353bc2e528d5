import { startEvervault } from '../../src/core/evervault/testing/stand-in'
import { expect, photograph, test } from '../support/test'

const KEY = (fill) => `${Buffer.alloc(32, fill).toString('base64url')}=`

test('the Keys screen, and the providers on the Encrypt screen', async ({ launch, keyring }) => {
  test.slow()
  const service = await startEvervault()
  try {
    const app = await launch({ env: keyring.env })
    const dialog = app.page.getByRole('dialog')
    await expect(app.pane('Token at cursor')).toContainText('nonce')
    await app.goTo('Keys')
    await expect(app.pane('Sandbox')).toContainText('In the keychain')
    await photograph(app, 'keys-empty')

    const variables = {
      ...service.env,
      EV_DEMO_MODE: 'auto-fallback',
      ENCRYPTION_KEY: `${KEY(1)},${KEY(2)}`,
      BLIND_INDEX_SECRET_KEY: 'short',
      AWS_KMS_KEY_ARN: 'arn:aws:kms:eu-west-1:111122223333:key/1234abcd-12ab-34cd-56ef-1234567890ab',
      AWS_PROFILE: 'staging',
      PORT: '8080',
    }
    const text = Object.entries(variables)
      .map((pair) => pair.join('='))
      .join('\n')
    await app.electron.evaluate(({ clipboard }, pasted) => clipboard.writeText(pasted), text)
    await app.page.keyboard.press('ControlOrMeta+V')
    await dialog.getByLabel('Name').fill('Staging')
    await photograph(app, 'keys-import')
    await dialog.getByRole('button', { name: /^Import \d/ }).click()
    await expect(app.pane('Evervault')).toContainText('In the keychain')
    service.fail({ status: 401 })
    await app.command('Test the connection to Evervault')
    await expect(app.pane('Evervault').getByRole('alert')).toBeVisible()
    await photograph(app, 'keys')

    await app.command('Set up AWS KMS')
    await dialog.getByRole('radio', { name: 'Access key' }).click()
    await dialog.getByLabel('Region').fill('Ireland')
    await photograph(app, 'keys-aws')
    await app.page.keyboard.press('Escape')

    await app.goTo('Encrypt')
    await app.command('Provider: AWS KMS')
    await expect(app.pane('After')).toContainText('to encrypt')
    await photograph(app, 'encrypt-aws')
    await app.command('Provider: Fernet')
    await app.pane('Fields').getByText('email', { exact: true }).click()
    await app.screen.getByRole('button', { name: 'Action for this field' }).click()
    await app.page.getByRole('option', { name: 'Blind index' }).click()
    await photograph(app, 'encrypt-fernet')
  } finally {
    await service.close()
  }
})
