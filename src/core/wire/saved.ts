/**
 * The records that a node keeps in flash. Each starts with a version.
 *
 *     0 and 1     | version | boot count (4) | its complement (4) |
 *     2 + id      | version | the secret that revokes that id (16) |
 */
export const SAVED_VERSION = 1;

export const BOOT_RECORD = 0;
export const BOOT_COUNT_AT = 1;
export const BOOT_CHECK_AT = 5;
export const BOOT_RECORD_BYTES = 9;

export const FIRST_REVOCATION_RECORD = 2;
export const SAVED_SECRET_AT = 1;
