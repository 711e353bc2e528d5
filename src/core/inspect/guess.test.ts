import { describe, expect, it } from 'vitest'
import { scratchFolder, testRuntime } from '../testing/runtime'
import { findAllTokens } from '../tokens/kinds'
import { djangoExample, formatVectors, pydantic } from '../tokens/testing/examples'
import { UNWATCHED } from '../work'
import { checkGuess } from './guess'

const guess = (text, value, env = {}) =>
  checkGuess(testRuntime({ env }), findAllTokens(text)[0], value, UNWATCHED)

// Made by libxcrypt and Python's hashlib.
const BCRYPT = '$2b$05$abcdefghijklmnopqrstuu'
const SCRYPT = 'VG9xRkEsMH3Ct4bErfrHQFZSxbRn33K8Ad7wFqAX/29dHVN/3DeAcWubZwuUdabyAI0ozGgiWfTgzIDd/2cUkw=='
const PBKDF2 = 'Uxc9q1exjd73R/bOV1+XCRfBdA80RZQWCPtidXIAyIE='

describe('checking a guess', { timeout: 120_000 }, () => {
  it.each([
    [`${BCRYPT}fvjuf7CcaH07fRiVpDJzStoWzfjAMP6`, 'secret123'],
    [`${BCRYPT}0oImNDIy4flhldV9YqunRgBAePKmw7m`, ''],
    [`bcrypt$${BCRYPT}9CyuiEyTnupb4rnoYIlshaDzoYa6ZaS`, 'é'.repeat(40)],
    [`bcrypt_sha256$${BCRYPT}Kq5Ps3jl8u9yt5dnhk8504imLMmKKm6`, 'secret123'],
    [`pbkdf2_sha256$1000$seasalt$${PBKDF2}`, 'secret123'],
    ['pbkdf2_sha1$1000$seasalt$ZkxUXyNXuIeJUXzxjb6vpDCcWr0=', 'secret123'],
    [`scrypt$1024$seasalt$8$1$${SCRYPT}`, 'secret123'],
    ['md5$seasalt$0ed38ba76f09bf7e5ee7e7e5ca2d1378', 'secret123'],
    [`argon2${pydantic.hashes[0].hash}`, 'secret123'],
  ])('against %s', async (hash, password) => {
    expect([await guess(hash, password), await guess(hash, `x${password}`)]).toEqual([
      { matches: true },
      { matches: false },
    ])
  })

  it.each([
    [`${BCRYPT.replace('05', '31')}${'a'.repeat(31)}`, 'token/too-costly'],
    [`${BCRYPT.replace('05', '00')}${'a'.repeat(31)}`, 'token/damaged'],
    [`pbkdf2_sha256$99999999999999$salt$${PBKDF2}`, 'token/too-costly'],
    [`pbkdf2_sha256$0$salt$${PBKDF2}`, 'token/damaged'],
    [`scrypt$1073741824$salt$8$1$${SCRYPT}`, 'token/too-costly'],
    [`scrypt$1024$salt$8$999999$${SCRYPT}`, 'token/too-costly'],
    [`scrypt$1000$salt$8$1$${SCRYPT}`, 'token/damaged'],
    [`scrypt$0$salt$0$0$${SCRYPT}`, 'token/damaged'],
    [`argon2${pydantic.hashes[0].hash.replace('t=3', 't=4000000000')}`, 'token/too-costly'],
  ])('refuses the costs of %s', async (hash, code) => {
    await expect(guess(hash, 'x')).rejects.toMatchObject({ code })
  })

  it('finds how a blind index was made', async () => {
    const { key, indexHex } = formatVectors('blind-index').cases[0]
    const env = { BLIND_INDEX_SECRET_KEY: key }
    expect(await guess(`\\x${indexHex}`, ' John@Example.com', env)).toEqual({
      matches: true,
      how: 'BLIND_INDEX_SECRET_KEY, hmac-sha256, strip_whitespace, normalize_to_lowercase',
    })
    await expect(guess(`\\x${indexHex}`, 'x')).rejects.toMatchObject({ code: 'key/missing' })
  })

  it('does not match the index of nothing by stripping a guess bare', async () => {
    const { key, indexHex } = formatVectors('blind-index').cases[1]
    expect(await guess(`\\x${indexHex}`, '7', { BLIND_INDEX_SECRET_KEY: key })).toEqual({ matches: false })
  })

  it('needs only the key folder for a django-crypto-fields value', async () => {
    const { cases, env } = djangoExample(scratchFolder())
    expect(await guess(cases[0].column, cases[0].plaintext, env)).toEqual({ matches: true })
    expect(await guess(cases[0].column, 'Ada', env)).toEqual({ matches: false })
  })
})
