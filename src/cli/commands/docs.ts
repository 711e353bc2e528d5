import type { Command } from 'commander'

export function addDocs(_program: Command): void {}
