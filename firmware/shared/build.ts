/** What `levee build` fixes in a bundle. It writes a class of this shape and gives one to the interpreter's `start`. */
import type { Endpoint } from '../../src/core/endpoint.js';
import type { Profile } from '../../src/core/profile.js';
import type { Bytes, Host } from '../../src/platform/contract.js';
import type { Board } from './board.js';
import type { CommonDevice, Text } from './device.js';

/** The `ledPin` of a build that drives no LED. */
export const NO_LED = -1;

/** More console commands. A bundle without any holds no trace of this. */
export interface Extension {
  /** Prints any rows and returns the answer's last line, or returns nothing if the command is not its own. */
  answer(command: string, rest: string): string;
}

/** The link filter of `levee bench`. Other bundles hold no trace of it. */
export interface Bench {
  attach(device: CommonDevice, text: Text): void;
  passSecond(): void;
  /** The answer to the `bench` command. */
  answer(rest: string): string;
  /** Whether the node is to have this frame. */
  admits(source: Bytes, frame: Bytes, length: number): boolean;
  /** What the node is to be told of the radio's next result: 1 for acknowledged, 0 for not, `NONE` for nothing. */
  verdict(acknowledged: boolean): number;
}

/** What has a native board's console after `exit`, where another board has its interpreter. */
export interface Setup {
  /** Whether this line is its own, in which case it has answered. */
  takes(line: string): boolean;
}

export interface Build {
  readonly board: string;
  readonly stack: string;
  readonly radio: string;
  /** What a rogue adds to the greeting, each field after a space. */
  readonly moreFields: string;
  /** The number of a GPIO that lights an LED when it is high, or `NO_LED`. */
  readonly ledPin: number;
  readonly profile: Profile;
  readonly bench: Bench | undefined;
  readonly extension: Extension | undefined;
  readonly setup: Setup | undefined;
  /** A build that filters links or attacks puts its own parts round the host or the node here. */
  createNode(id: number, host: Host, nowMs: number, firmware: Board): Endpoint;
}
