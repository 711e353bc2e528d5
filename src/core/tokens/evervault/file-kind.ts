import type { TokenFacts } from '../../../shared/tokens'
import { attempt } from '../damage'
import type { BinaryKind, Explanation } from '../kind'
import { brokenSegment, exactLength, segment } from '../parts'
import { CURVE_LABELS } from './curves'
import { CHECKSUM_BYTES, FILE_LAYOUT, FILE_RULES, parseEvervaultFile } from './file'
import { TAG_BYTES, VERSIONS } from './format'

function facts(token: string): TokenFacts {
  const bytes = Buffer.from(token, 'base64')
  const { parsed } = attempt(() => parseEvervaultFile(bytes))
  const version = bytes[FILE_LAYOUT.version]
  const tag = FILE_RULES[version ?? 0]
  return {
    version: version?.toString(),
    curve: tag && CURVE_LABELS[VERSIONS[tag].curve],
    type: 'file',
    debug: parsed?.debug,
    plaintextBytes: parsed && parsed.body.length - TAG_BYTES,
  }
}

function explain(token: string): Explanation {
  const bytes = Buffer.from(token, 'base64')
  const { parsed, fault } = attempt(() => parseEvervaultFile(bytes))
  const { version, ephemeralKey, nonce, flags, end } = FILE_LAYOUT
  return {
    segments: [
      ...segment('%EVENC', 'Evervault file', 'The first six bytes of every encrypted file.'),
      ...segment(
        bytes.subarray(version, ephemeralKey),
        'version and offset',
        'Which curve, and where the data starts.',
      ),
      ...segment(
        bytes.subarray(ephemeralKey, nonce),
        'ephemeral key, 33 bytes',
        'The sender’s short-lived public key.',
      ),
      ...segment(
        bytes.subarray(nonce, flags),
        'nonce, 12 bytes',
        'Random, so equal files encrypt differently.',
      ),
      ...segment(bytes.subarray(flags, end), 'flags', '01 marks a file from a sandbox.'),
      ...(fault
        ? brokenSegment(bytes.subarray(end), fault.message)
        : [
            ...segment(parsed.body, 'ciphertext and tag', 'The file under AES-256-GCM, then a 16-byte tag.'),
            ...segment(bytes.subarray(-CHECKSUM_BYTES), 'CRC-32', 'Shows accidental damage without a key.'),
          ]),
    ],
    givesAway: parsed ? [exactLength(parsed.body.length - TAG_BYTES)] : [],
  }
}

export const evervaultFileKind: BinaryKind = {
  id: 'evervault-file',
  magic: '%EVENC',
  check: (bytes) => Boolean(parseEvervaultFile(bytes)),
  facts,
  explain,
}
