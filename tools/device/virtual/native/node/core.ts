/** What the script of a native board's core defines. firmware/compiled/exports.ts says what each function does. */

/** In the board's folder. */
export const CORE_FILE = 'core.js';
/** The global that the script leaves its exports in. */
export const CORE_NAME = 'core';

export interface Core {
  leveeCoreInput(piece: string): void;
  leveeCoreReceive(): void;
  leveeCoreSendResult(acknowledged: boolean): void;
  leveeCoreIdleMs(): number;
  leveeCoreTick(): void;
}
