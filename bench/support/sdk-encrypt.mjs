// The reference for `encrypt --all`: the same file through Evervault's SDK, which runs offline when given a public key.
import { readFileSync } from 'node:fs'
import Evervault from '@evervault/sdk'

const [file, publicKey] = process.argv.slice(2)
const client = new Evervault('app_bench', `pk:${publicKey}`, { curve: 'prime256v1' })
const encrypted = await client.encrypt(JSON.parse(readFileSync(file, 'utf8')), 'bench')
// The client keeps a timer running.
process.stdout.write(JSON.stringify(encrypted), () => process.exit())
