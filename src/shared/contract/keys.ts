export const keysCalls = {}

export interface KeysEvents {}
