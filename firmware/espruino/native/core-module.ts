import type { SendOption, SendResult } from '../../../src/core/outcomes.js';
import type { Deliver, Notify } from '../../shared/firmware.js';

/** What the compiled core leaves to JavaScript. firmware/compiled/port.d.ts says what most of these mean. */
export interface CoreHost {
  readonly board: string;
  readonly problem: string;
  readonly print: (line: string) => void;
  /** It is called only for a change. */
  readonly setLed: (on: boolean) => void;
  readonly freeBytes: () => number;
  /** Has `coreTurn` called once, in `delayMs`, in place of any call that was set before. */
  readonly setTimer: (delayMs: number) => void;
  readonly exit: () => void;
  readonly restart: () => void;
}

/** The compiled core's share of `require('levee')`. The library's first release has none of it. */
export interface CoreFunctions {
  /** Names the sources that the library was made from. Every later library keeps this call and the next. */
  readonly coreDigest: () => string;
  /** The most ids that the core has room for. */
  readonly coreCapacity: () => number;
  /** Reads the identity from Storage, starts the radio and greets. Returns the node's id, or -1 if the board waits. */
  readonly coreStart: (host: CoreHost) => number;
  readonly coreListen: (deliver: Deliver, notify: Notify) => void;
  /** Stops the radio, and forgets the host and the listeners. So does `reset()`. */
  readonly coreStop: () => void;
  /** Gives the core a waiting frame, and runs its timers if they are due. Espruino's idle loop does the same. */
  readonly coreTurn: () => void;
  /** Takes bytes from the serial port, in pieces of any size. */
  readonly coreInput: (piece: string) => void;
  /** These three are as in firmware/compiled/exports.ts. Only they may be called from a listener or the host. */
  readonly corePost: (to: number, text: string, options: SendOption) => SendResult;
  readonly coreTicket: () => number;
  readonly coreReport: (event: string, text: string) => void;
}
