/** What `levee build` fixes in a bundle. It writes a class of this shape and gives one to the interpreter's `start`. */
import type { Endpoint } from '../../src/core/endpoint.js';
import type { Profile } from '../../src/core/profile.js';
import type { Host } from '../../src/platform/contract.js';

/** More console commands. A bundle without any holds no trace of this. */
export interface Extension {
  /** Prints any rows and returns the answer's last line, or returns nothing if the command is not its own. */
  answer(command: string, rest: string): string;
}

export interface Build {
  readonly board: string;
  readonly stack: string;
  readonly radio: string;
  /** The number of a GPIO that lights an LED when it is high. */
  readonly ledPin: number;
  readonly profile: Profile;
  readonly extension: Extension | undefined;
  /** A build that filters links or attacks puts its own parts round the host or the node here. */
  createNode(id: number, host: Host, nowMs: number): Endpoint;
}
