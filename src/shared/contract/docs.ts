export const docsCalls = {}
