import { execFileSync, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { createServer } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'

const REGION = 'eu-west-1'
const OFFLINE = {
  AWS_EC2_METADATA_DISABLED: 'true',
  AWS_ACCESS_KEY_ID: 'testing',
  AWS_SECRET_ACCESS_KEY: 'testing',
}

/** Whether to skip a test that needs these Python modules. In CI their absence is a failure. */
export function pythonLacks(...modules) {
  const script = `import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, sys.argv[1:])))`
  return !process.env.CI && spawnSync('python3', ['-c', script, ...modules]).status !== 0
}

/** Runs a script that reads `given` and prints JSON. */
export function python(script, given) {
  const source = `import json, sys\ngiven = json.load(sys.stdin)\n${script}`
  const env = { PATH: process.env.PATH, HOME: process.env.HOME, PYTHONUTF8: '1', ...OFFLINE }
  return JSON.parse(
    execFileSync('python3', ['-c', source], { input: JSON.stringify(given), env, encoding: 'utf8' }),
  )
}

async function freePort() {
  const server = createServer()
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const { port } = server.address()
  await new Promise((resolve) => server.close(resolve))
  return port
}

/** A real moto server on a loopback port, with one KMS key. Stop it when the tests end. */
export async function startMoto() {
  const port = await freePort()
  const url = `http://127.0.0.1:${port}`
  const server = spawn('python3', ['-m', 'moto.server', '-H', '127.0.0.1', '-p', String(port)], {
    env: { PATH: process.env.PATH, HOME: process.env.HOME, ...OFFLINE },
    stdio: 'ignore',
  })
  const call = async (action, body = {}) => {
    const headers = {
      'x-amz-target': `TrentService.${action}`,
      'content-type': 'application/x-amz-json-1.1',
      // moto reads the service and the region from here, and checks no signature.
      authorization: `AWS4-HMAC-SHA256 Credential=testing/20260101/${REGION}/kms/aws4_request, SignedHeaders=host, Signature=0`,
    }
    return (await fetch(url, { method: 'POST', headers, body: JSON.stringify(body) })).json()
  }
  const createKey = async () => (await call('CreateKey')).KeyMetadata.Arn

  let arn
  while (!(arn = await createKey().catch(() => undefined))) {
    if (server.exitCode !== null)
      throw new Error('moto did not start. Install it with: pip install "moto[server]"')
    await sleep(200)
  }
  return {
    url,
    arn,
    region: REGION,
    call,
    createKey,
    /** The credentials and the endpoint, with no key. */
    access: { ...OFFLINE, AWS_ENDPOINT_URL: url },
    env: { ...OFFLINE, AWS_ENDPOINT_URL: url, AWS_KMS_KEY_ARN: arn },
    stop: () => void server.kill(),
  }
}
