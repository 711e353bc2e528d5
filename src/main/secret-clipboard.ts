const LIFETIME_MS = 60_000

interface Clipboard {
  readText(): string | Promise<string>
  writeText(text: string): void | Promise<void>
  clear(): void
}

/** Takes a copied secret off the clipboard after a minute, unless something else has been copied since. */
export class SecretClipboard {
  private readonly clipboard: Clipboard
  private copied?: { secret: string; timer: NodeJS.Timeout }

  constructor(clipboard: Clipboard) {
    this.clipboard = clipboard
  }

  get isPending(): boolean {
    return this.copied !== undefined
  }

  async copy(secret: string): Promise<void> {
    clearTimeout(this.copied?.timer)
    this.copied = { secret, timer: setTimeout(() => void this.withdraw(), LIFETIME_MS) }
    await this.clipboard.writeText(secret)
  }

  async withdraw(): Promise<void> {
    const { copied } = this
    if (!copied) return
    clearTimeout(copied.timer)
    this.copied = undefined
    if ((await this.clipboard.readText()) === copied.secret) this.clipboard.clear()
  }
}
