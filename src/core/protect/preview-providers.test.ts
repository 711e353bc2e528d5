import { expect, test } from 'vitest'
import { testRuntime } from '../testing/runtime'
import { UNWATCHED } from '../work'
import { preview } from './preview'

const ENV = {
  EV_APP_ID: 'app_1',
  EV_API_KEY: 'key',
  AWS_KMS_KEY_ARN: 'alias/shop',
  AWS_ACCESS_KEY_ID: 'a',
  AWS_SECRET_ACCESS_KEY: 'b',
}
const REQUEST = {
  direction: 'encrypt',
  text: '{"email":["a@example.com","b@example.com","c@example.com"]}',
  choices: [],
  selectors: [],
}

test('only the provider’s own tokens are shown as kept', async () => {
  const runtime = testRuntime({ env: { ENCRYPTION_KEY: `${'A'.repeat(43)}=` } })
  const { text } = (await preview(REQUEST, runtime, UNWATCHED)).result
  for (const [provider, kept, changed] of [
    ['sandbox', true, 0],
    ['fernet', false, 3],
  ]) {
    const choices = [{ path: '$.email[*]', ticked: true }]
    expect(await preview({ ...REQUEST, text, provider, choices }, runtime, UNWATCHED)).toMatchObject({
      fields: [{ kept }],
      result: { changed },
    })
  }
})

test.each([
  [{ provider: 'evervault' }, undefined],
  [{ provider: 'evervault', evervaultWay: 'api' }, 'Send to Evervault'],
  [{ provider: 'aws' }, 'Encrypt with AWS KMS'],
  [{ choices: [{ path: '$.email[*]', action: 'hash' }] }, 'Hash the values'],
])('an unasked preview of %j sends nothing, and waits', async (change, action) => {
  const sent = []
  const runtime = testRuntime({ env: ENV, fetch: async (url) => Promise.reject(sent.push(url)) })
  const { pending, result, error, fields } = await preview({ ...REQUEST, ...change }, runtime, UNWATCHED)
  expect({ result, error, sent, chosen: fields[0].chosen }).toEqual({ sent: [], chosen: 3 })
  expect([pending.title, pending.action]).toEqual([expect.any(String), action])
})
