/** The names that a NodeMCU board's `init.lua` and `levee flash` share. */

/** In the flash code store, a file goes by its name without `.lua`. */
export const PROGRAM = 'levee';
/** The program as the flash code store takes it. It is removed once the store has it. */
export const STORE_IMAGE_FILE = `${PROGRAM}.img`;
