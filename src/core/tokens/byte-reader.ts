import { CUT_SHORT_HINT, damaged } from './damage'

/** Reads a big-endian binary format, and names the part in which the bytes ran out. */
export class ByteReader {
  offset = 0
  private readonly bytes: Buffer
  private readonly format: string

  constructor(bytes: Buffer, format: string) {
    this.bytes = bytes
    this.format = format
  }

  get remaining(): number {
    return this.bytes.length - this.offset
  }

  take(length: number, part: string): Buffer {
    if (length > this.remaining)
      throw damaged(
        `This ${this.format} ends at byte ${this.bytes.length}, inside its ${part}.`,
        CUT_SHORT_HINT,
      )
    this.offset += length
    return this.bytes.subarray(this.offset - length, this.offset)
  }

  integer(length: 1 | 2 | 4, part: string): number {
    return this.take(length, part).readUIntBE(0, length)
  }

  /** A two-byte length, and that many bytes. */
  field(part: string): Buffer {
    return this.take(this.integer(2, part), part)
  }
}
