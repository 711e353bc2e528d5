import type { Command } from 'commander'

export function addRotate(_program: Command): void {}
