export type KeychainState = 'unknown' | 'available' | 'locked' | 'unavailable'
