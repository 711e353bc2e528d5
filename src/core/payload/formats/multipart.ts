import { type Leaf, namedLeaf, type Payload, payloadOf, type Remark, SyntaxFault } from '../model'
import { nestByName } from './form'
import { writeVerbatim } from './text'

/** The text fields of a `multipart/form-data` body. Files are noted and left alone. */
export function parseMultipart(text: string, boundary: string): Payload {
  const delimiter = `--${boundary}`
  const leaves: Leaf[] = []
  const remarks: Remark[] = []
  let at = text.indexOf(delimiter)
  if (at < 0) throw new SyntaxFault('the multipart body does not hold its boundary.', 0)
  while (!text.startsWith('--', at + delimiter.length)) {
    const next = text.indexOf(`\n${delimiter}`, at)
    if (next < 0) throw new SyntaxFault('this part of the multipart body is never closed.', at)
    const end = text[next - 1] === '\r' ? next - 1 : next
    const blank = /\r?\n\r?\n/.exec(text.slice(at, next + 1))
    if (!blank)
      throw new SyntaxFault('this part of the multipart body has no blank line after its headers.', at)
    const disposition = /^content-disposition:(.*)/im.exec(text.slice(at, at + blank.index))?.[1] ?? ''
    const name = /;\s*name=(?:"([^"]*)"|([^;\s]+))/i.exec(disposition)
    const start = Math.min(end, at + blank.index + blank[0].length)
    if (!name || /;\s*filename\*?=/i.test(disposition)) {
      remarks.push({
        message: 'This part is a file or has no name. It is not read, and stays as it is.',
        offset: at,
      })
    } else {
      leaves.push(namedLeaf(name[1] ?? name[2] ?? '', text.slice(start, end), start, end, writeVerbatim))
    }
    at = next + 1
  }
  return payloadOf([nestByName(leaves)], remarks)
}
