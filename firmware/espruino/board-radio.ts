import type { Bytes } from '../../src/platform/contract.js';
import type { Firmware } from '../shared/firmware.js';

/** One of the two ways onto the air, with the keyring and the randomness that go with it. */
export interface BoardRadio {
  /** Starts the radio and calls `firmware.run`, or else returns the problem. The identity has been checked. */
  start(firmware: Firmware, identity: string, frameBytes: number): string;
  /** Each frame is written to `frame`, and its sender's address to `source`, before `onFrame` is called. */
  listen(
    frame: Bytes,
    source: Bytes,
    onFrame: (length: number) => void,
    onResult: (acknowledged: boolean) => void,
  ): void;
  /** Harmless if it never started. */
  stop(): void;
}
