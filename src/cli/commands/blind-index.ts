import type { Command } from 'commander'

export function addBlindIndex(_program: Command): void {}
