import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { choose, openAudit } from '../support/audit'
import { expect, photograph, test } from '../support/test'

test('the Audit screen', async ({ launch, scratch }) => {
  test.slow()
  const app = await openAudit(launch)
  await photograph(app, 'audit')

  await app.screen.getByRole('tab', { name: 'Fix' }).click()
  await app.screen.getByRole('tab', { name: 'Findings' }).click()
  await photograph(app, 'audit-fix')

  await app.screen.getByRole('button', { name: 'Fingerprint' }).click()
  await photograph(app, 'audit-fingerprint')
  await app.page.getByRole('button', { name: 'Close', exact: true }).click()

  const folder = join(scratch, 'shop')
  mkdirSync(folder)
  for (const name of ['shop.sql', 'checkout.json', 'clinic_models.py'])
    copyFileSync(`resources/samples/${name}`, join(folder, name))
  await app.drop(folder)
  await expect(app.pane('Schema')).toContainText('checkout.json')
  await app.answerDialogs(join(folder, 'sealbench-baseline.json'))
  await choose(app, 'Baseline', 'Save the baseline')
  await expect(app.screen).toContainText('against')
  const sql = readFileSync(join(folder, 'shop.sql'), 'utf8')
  writeFileSync(
    join(folder, 'shop.sql'),
    sql.replace(/newsletter .*,/, 'phone text,').replace('iban character varying(34)', 'iban text'),
  )
  await app.command('Audit again')
  await app.screen.getByRole('tab', { name: 'Drift' }).click()
  await app.screen.getByRole('row', { name: 'customers.phone' }).click()
  await photograph(app, 'audit-drift')

  await app.command('Audit pasted text')
  await photograph(app, 'audit-empty')
  await app.paste('Code', "{'email': 'string'}")
  await expect(app.pane('Schema').getByRole('alert')).toBeVisible()
  await photograph(app, 'audit-failing')
})
