import { detectFormat } from '../../input/detect'
import { BODY_FORMATS } from '../formats/list'
import { parseMultipart } from '../formats/multipart'
import { type Payload, payloadOf } from '../model'

export type BodyFormat = keyof typeof BODY_FORMATS | 'multipart'

const BY_MEDIA_TYPE: [RegExp, BodyFormat][] = [
  [/[/-](ndjson|jsonl(ines)?)$/, 'ndjson'],
  [/[/+]json$|amz-json/, 'json'],
  [/\/x-www-form-urlencoded$/, 'form'],
  [/^multipart\/form-data$/, 'multipart'],
  [/[/+]xml$/, 'xml'],
  [/[/+-]yaml$/, 'yaml'],
  [/\/(csv|tab-separated-values)$/, 'csv'],
]

/** The format that a Content-Type declares, if it is one that is read here. */
export function declaredFormat(contentType: string): BodyFormat | undefined {
  const mediaType = (contentType.split(';')[0] ?? '').trim().toLowerCase()
  return BY_MEDIA_TYPE.find(([pattern]) => pattern.test(mediaType))?.[1]
}

export function boundaryOf(contentType: string): string | undefined {
  const match = /;\s*boundary=(?:"([^"]+)"|([^;\s]+))/i.exec(contentType)
  return match?.[1] ?? match?.[2]
}

export async function parseBody(text: string, contentType = ''): Promise<Payload> {
  if (text.trim() === '') return payloadOf([])
  const declared = declaredFormat(contentType)
  if (declared === 'multipart') {
    return parseMultipart(text, boundaryOf(contentType) ?? /^--(\S+)/m.exec(text)?.[1] ?? '')
  }
  const detected = detectFormat(text)
  // curl and browsers label any body a form, so JSON and XML are taken for what they are.
  if (detected.certain && detected.format !== 'http' && detected.format !== 'curl') {
    if (declared === undefined || declared === 'form') return BODY_FORMATS[detected.format](text)
  }
  if (declared && (declared !== 'form' || text.includes('='))) return BODY_FORMATS[declared](text)
  if (detected.format === 'form' || detected.format === 'env') return BODY_FORMATS.form(text)
  const payload = await BODY_FORMATS.text(text)
  payload.remarks.push({
    message: 'The body has no fields that Sealbench can read, so it is one value.',
    offset: 0,
  })
  return payload
}
