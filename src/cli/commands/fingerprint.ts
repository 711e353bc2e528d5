import type { Command } from 'commander'

export function addFingerprint(_program: Command): void {}
