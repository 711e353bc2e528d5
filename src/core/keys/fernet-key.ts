const KEY_BYTES = 32
const WELL_FORMED = /^[\w+/-]{43}=$/

/** Python reads past quotes and line breaks, and takes either base64 alphabet. */
export function cleanFernetKey(text: string): string {
  return text
    .trim()
    .replace(/^(["'])(.*)\1$/s, '$2')
    .trim()
}

/** Why Python's `Fernet(text)` would refuse it, as a sentence that never quotes it. */
export function fernetKeyFault(given: string): string | undefined {
  const text = cleanFernetKey(given)
  if (WELL_FORMED.test(text)) return undefined
  if (/^b["']/.test(text)) return "It is wrapped in Python’s b'…'. Keep only what is between the quotes."
  if (/^[\w+/-]{43}$/.test(text)) return 'Its padding is missing. Add = at the end.'
  if (/^(0x)?([\da-f]{32}|[\da-f]{64})$/i.test(text))
    return 'It is hex. A Fernet key is 32 bytes in base64: 44 characters that end in =.'
  if (text.startsWith('gAAAAA') && text.length >= 98) return 'It is a Fernet token, not a key.'
  const decoded = /^[\w+/-]+={0,2}$/.test(text) ? Buffer.from(text, 'base64') : undefined
  if (decoded && /^[\w+/-]{43}=?$/.test(decoded.toString('latin1').trim()))
    return 'It was encoded in base64 twice. Decode it once.'
  if (decoded?.length === KEY_BYTES) return 'Its padding is wrong. It must end in exactly one =.'
  if (decoded && text.endsWith('='))
    return `It holds ${decoded.length} bytes, and a Fernet key holds ${KEY_BYTES}.`
  return 'It looks like a passphrase. A Fernet key is 32 random bytes in base64, and is not derived from text.'
}
