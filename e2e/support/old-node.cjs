// Playwright reaches the `electron` module through this, which the fallback runtime's Node lacks.
if (!('getBuiltinModule' in process)) process.getBuiltinModule = require
