export const relayCalls = {}

export interface RelayEvents {}
