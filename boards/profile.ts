import type { Profile } from '../src/core/profile.js';
import type { Chip, Interpreter } from './chips.js';
import type { Costs } from './costs.js';

/** The sizes that do not depend on the radio. `capacity` is the default, which a mesh's key store may replace. */
export type Tables = Omit<Profile, 'frameBytes' | 'bitsPerSecond' | 'radioPeers'>;

export interface BoardProfile {
  readonly name: string;
  readonly chip: Chip;
  readonly interpreter: Interpreter;
  /** Those of the compiled core, except on NodeMCU. `interpretedTables` has those of a core that Espruino interprets. */
  readonly tables: Tables;
  /** The time that each kind of work is assumed to take. */
  readonly micros: Costs;
  /** Received frames that can wait for the core. */
  readonly inboxFrames: number;
  /**
   * What Levee and its application may hold: variable blocks on Espruino, and bytes of Lua heap on NodeMCU. On a
   * native board it is the bytes of RAM for the core alone.
   */
  readonly memoryBudget: number;
  /** What their files may take, in bytes. */
  readonly flashBudgetBytes: number;
}
