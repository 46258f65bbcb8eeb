/** A running board, as its console and a build's extra parts see it. common-firmware.ts is the one that there is. */
import type { Endpoint } from '../../src/core/endpoint.js';
import type { SendOption, SendResult } from '../../src/core/outcomes.js';
import type { Column } from '../../src/platform/contract.js';
import type { CommonDevice } from './device.js';

/** What a board can say of itself with no node. */
export interface Greeter {
  /** Why the board is waiting, or nothing. */
  readonly problem: string;
  readonly seconds: number;
  /** Whether the console shows the node's events. */
  reporting: boolean;
  /** The fields of the greeting, and what `status` adds to them. */
  state(): string;
  details(): string;
}

export interface Board extends Greeter {
  readonly device: CommonDevice;
  /** It is there only while `problem` is empty. */
  readonly node: Endpoint;
  /** Each neighbour's `Trust`, and `NONE` for other ids. */
  readonly levels: Column;
  selfTest(key: string): string;
  ping(to: number): SendResult;
  post(to: number, text: string, options: SendOption): SendResult;
  ticket(): number;
  revoke(id: number, secret: string): boolean;
}
