export const functionsCalls = {}
