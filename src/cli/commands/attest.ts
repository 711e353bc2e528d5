import type { Command } from 'commander'

export function addAttest(_program: Command): void {}
