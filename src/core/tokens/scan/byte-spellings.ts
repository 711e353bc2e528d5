/** The ways in which Python and PostgreSQL write bytes as text. */

const PYTHON_ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' }
const PYTHON_SPELLINGS: Record<string, string> = { '\n': 'n', '\r': 'r', '\t': 't', '\\': '\\' }

/** Undoes backslash escapes. `read` gives the byte of the escape at an offset, and that escape's length. */
function unescaped(text: string, read: (at: number) => [byte: number, length: number]): Buffer {
  const bytes = Buffer.from(text, 'latin1')
  let length = 0
  for (let at = 0; at < text.length; length++) {
    const [byte, taken] = text[at] === '\\' ? read(at) : [text.charCodeAt(at), 1]
    bytes[length] = byte
    at += taken
  }
  return bytes.subarray(0, length)
}

/** The inside of `b'…'`. */
export function fromPythonBytes(text: string): Buffer {
  return unescaped(text, (at) => {
    const letter = text.charAt(at + 1)
    if (letter === 'x') return [parseInt(text.slice(at + 2, at + 4), 16), 4]
    return [(PYTHON_ESCAPES[letter] ?? letter).charCodeAt(0), 2]
  })
}

export function toPythonBytes(bytes: Buffer, quote: string): string {
  return bytes.toString('latin1').replace(/[^ -~]|[\\'"]/g, (character) => {
    if (character === "'" || character === '"') return character === quote ? `\\${quote}` : character
    return `\\${PYTHON_SPELLINGS[character] ?? `x${character.charCodeAt(0).toString(16).padStart(2, '0')}`}`
  })
}

/** What `bytea_output = escape` prints. */
export function fromOctalEscapes(text: string): Buffer {
  return unescaped(text, (at) =>
    text[at + 1] === '\\' ? [text.charCodeAt(at), 2] : [parseInt(text.slice(at + 1, at + 4), 8), 4],
  )
}

/** PostgreSQL reads any byte in octal, so those that could end a cell or a string are written that way too. */
export function toOctalEscapes(bytes: Buffer): string {
  return bytes
    .toString('latin1')
    .replace(/[^\w=$:/+.-]/g, (character) => `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`)
}

/** A whole cell of a binary column, however it was exported. */
export function readBytes(cell: string): Buffer | undefined {
  const hex = /^(?:\\+x|0x|x')?([\da-f]+)'?$/i.exec(cell)?.[1]
  if (hex && hex.length % 2 === 0) return Buffer.from(hex, 'hex')
  const python = /^(?:bytearray\()?b(['"])(.*)\1\)?$/.exec(cell)?.[2]
  if (python !== undefined) return fromPythonBytes(python)
  if (/^[\w+/\s-]+={0,2}$/.test(cell)) return Buffer.from(cell, 'base64')
  return /\\[0-3][0-7]{2}/.test(cell) ? fromOctalEscapes(cell) : undefined
}
