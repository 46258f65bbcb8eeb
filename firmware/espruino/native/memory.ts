/** The contract's `Memory` on Espruino with the native library. A function that a program does not use costs nothing. */
export { allocateBytes, allocateInts, allocateShorts, allocateSlots, divide } from '../memory.js';

const levee = require('levee');

export const copy = levee.copy;
export const equal = levee.equal;
export const find = levee.find;
export const findLeast = levee.findLeast;
export const load = levee.load;
export const read16 = levee.read16;
export const read32 = levee.read32;
export const store = levee.store;
export const write16 = levee.write16;
export const write32 = levee.write32;
