import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { attestationCases } from '../src/core/attestation/testing/cases'
import { makeEnclave, serveEnclave } from '../src/core/attestation/testing/enclave'
import { NEEDS_SHARED, sharedIsAbsent } from '../src/core/testing/vectors'
import { expect, expectAccessible, test } from './support/test'

async function openEnclaves(launch) {
  const app = await launch()
  await app.goTo('Enclaves')
  const checks = app.screen.getByRole('list', { name: 'Checks' }).getByRole('listitem')
  await expect(checks).toHaveCount(6)
  const verify = (request) =>
    app.page.evaluate((input) => window.sealbench.call(crypto.randomUUID(), 'enclaves.verify', input), {
      certificate: '',
      pcrs: '',
      root: '',
      at: 'now',
      ...request,
    })
  return {
    app,
    checks,
    verify,
    check: (label) => checks.filter({ has: app.page.getByText(label, { exact: true }) }),
  }
}

test('verifies the sample, and says what it is not @main-path', async ({ launch, scratch }) => {
  const { app, checks, check } = await openEnclaves(launch)
  await expect(checks.filter({ hasText: 'Passed' })).toHaveCount(6)
  await expect(app.screen).toContainText('AWS did not sign it')
  await expect(app.pane('Verdict')).toContainText('Historical')
  await expect(app.screen.getByRole('list', { name: 'Certificate chain' }).getByRole('listitem')).toHaveCount(
    4,
  )
  await expectAccessible(app.page)

  writeFileSync(join(scratch, 'pcrs.json'), JSON.stringify([{ PCR0: 'ab'.repeat(48) }]))
  await app.drop(join(scratch, 'pcrs.json'))
  await expect(check('PCRs')).toContainText('PCR0 differs')
  await app.screen.getByRole('button', { name: 'Check against the AWS root' }).click()
  await expect(check('Chain')).toContainText('not the AWS Nitro root')
  await expectAccessible(app.page)

  await app.paste('Document', 'hEShATgioFkS')
  await expect(check('Structure')).toContainText('cut short')
  await expect(checks.filter({ hasText: 'Not checked' })).toHaveCount(5)
})

test('binds a live host to its connection, and drops the verdict when the host is gone', async ({
  launch,
}) => {
  const { app, checks, check } = await openEnclaves(launch)
  const enclave = await makeEnclave({ tlsCurve: 'P-384' })
  const { host, close } = await serveEnclave(enclave)
  try {
    await app.screen.getByRole('textbox', { name: 'Host' }).fill(host)
    await app.page.keyboard.press('Enter')
    await expect(check('Chain')).toContainText('Failed')
    await expect(check('TLS binding')).toContainText('Passed')
    await expect(check('PCRs')).toContainText('Not checked')
  } finally {
    close()
  }
  await app.screen.getByRole('button', { name: 'Attest host' }).click()
  await expect(app.pane('Verdict').getByRole('alert')).toContainText('Cannot reach')
  await expect(checks).toHaveCount(0)
})

test('accepts all three curves inside Electron', async ({ launch }) => {
  const { verify } = await openEnclaves(launch)
  for (const curve of ['P-256', 'P-384', 'P-521']) {
    const { certificate, root } = await makeEnclave({ curve, tlsCurve: curve, inName: true })
    const { value } = await verify({ document: certificate.toString(), root: root.toString() })
    expect(value.report.checks.filter(({ status }) => status === 'passed')).toHaveLength(5)
  }
})

test(`gives every case its verdict inside Electron ${NEEDS_SHARED}`, async ({ launch }) => {
  test.skip(sharedIsAbsent, 'The real documents are in ../shared.')
  const { app, verify, check } = await openEnclaves(launch)
  const cases = attestationCases()
  for (const { name, document, certificate, at, pcrs, valid, failing } of cases) {
    const [documentText, certificateText] = [document, certificate].map((path) =>
      path ? readFileSync(path, path.endsWith('.pem') ? 'utf8' : 'base64') : '',
    )
    const { value } = await verify({
      document: documentText,
      certificate: certificateText,
      at,
      pcrs: pcrs.join('\n'),
    })
    expect({ name, ...value.report }).toMatchObject({ name, valid, failing })
  }

  await app.drop(cases[0].document)
  await expect(check('Validity time')).toContainText('has expired')
  await app.screen.getByRole('button', { name: 'Verify as of its own time' }).click()
  await expect(app.pane('Verdict')).toContainText('but in debug mode')
})
