import { expect, photograph, test } from '../support/test'

test('the Functions screen', async ({ launch }) => {
  const app = await launch()
  await app.goTo('Functions')
  await expect(app.pane('Encrypt first')).toContainText('number')
  await app.screen.getByRole('radio', { name: 'Evervault' }).click()
  await photograph(app, 'functions-empty')

  await app.screen.getByRole('radio', { name: 'Sandbox' }).click()
  await app.command('Run the Function')
  await expect(app.pane('Flow')).toContainText('Success')
  await photograph(app, 'functions')

  await app.paste('Payload', '{ "card": { "number": "4242" } }')
  await app.command('Run the Function')
  await expect(app.pane('Flow')).toContainText('Failure')
  await app.screen.getByRole('tab', { name: 'Code' }).click()
  await photograph(app, 'functions-failing')
})
