import type { Command } from 'commander'

export function addRelay(_program: Command): void {}
