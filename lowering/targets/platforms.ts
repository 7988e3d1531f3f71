/** Only the first page is never mapped. */
export const LINUX_POINTERS = { invalidAddresses: 4096, objectiveC: false } as const;

/** The first 4 GiB are never mapped. */
export const APPLE_POINTERS = { invalidAddresses: 2 ** 32, objectiveC: true } as const;
