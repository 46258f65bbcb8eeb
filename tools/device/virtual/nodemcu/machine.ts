/** What NodeMCU's stand-ins share. */
import type { Lua, Value } from './lua.js';
import type { Tasks } from './tasks.js';

export interface Machine {
  readonly lua: Lua;
  readonly tasks: Tasks;
  /** To the serial port. */
  readonly write: (text: string) => void;
  /** Runs a callback as NodeMCU's task loop does: an error is printed, and the board restarts. */
  readonly callBack: (callback: Value, ...given: Value[]) => void;
  readonly restart: () => void;
}
