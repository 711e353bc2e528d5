/** The progress stage that is reported while a call waits out a 429. */
export const THROTTLED_STAGE = 'Throttled by Evervault'
