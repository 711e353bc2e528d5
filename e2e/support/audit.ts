import { expect } from '@playwright/test'

export const rowOf = (app, path) => app.screen.locator(`[role="treeitem"][data-id$="/${path}"]`)

/** The app on the Audit screen, with its sample audited. */
export async function openAudit(launch) {
  const app = await launch()
  await app.goTo('Audit')
  await expect(rowOf(app, 'Patient.email')).toBeVisible()
  return app
}

export async function choose(app, menu, item) {
  await app.screen.getByRole('button', { name: menu, exact: true }).click()
  await app.page.getByRole('menuitem', { name: item }).click()
}
