import { nodeBundle } from './vite.node.mts'

export default nodeBundle('out/cli', {
  sealbench: 'src/cli/sealbench.ts',
  'keychain-process': 'src/cli/keychain-process.ts',
  'function-process': 'src/core/functions/process.ts',
})
