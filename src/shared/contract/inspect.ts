export const inspectCalls = {}
