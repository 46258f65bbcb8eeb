/** What a native board's set-up console and the tools agree on. docs/console.md describes the commands. */

/** The `problem` in the `status` of a board whose set-up console has the port. */
export const SETUP_PROBLEM = 'set-up';
/** With every byte escaped, a piece and its command fit the 256 bytes that Arduino's serial ports buffer. */
export const SETUP_PIECE_BYTES = 64;
/** The most that any file but the identity holds. A record has 17 bytes at most, and a bench's stamp 32. */
export const SMALL_FILE_BYTES = 64;
