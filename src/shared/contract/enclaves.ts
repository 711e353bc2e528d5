export const enclavesCalls = {}
