/** The contract's `Radio` and `Entropy` on ESP-NOW, through the native library. */
import type { Bytes, Entropy, Radio } from '../../../src/platform/contract.js';

const levee = require('levee');

/** Each member is the library's own function, so a call from the core runs no interpreted code on the way. */
export class EspNowRadio implements Radio, Entropy {
  readonly send = levee.radioSend;
  readonly addPeer = levee.radioAddPeer;
  readonly removePeer = levee.radioRemovePeer;
  readonly restart = levee.radioRestart;
  readonly below = levee.randomBelow;

  /** Returns 0, or ESP-IDF's error code. Start before the first `below`: the chip's randomness is its radio's noise. */
  start(channel: number): number {
    return levee.radioStart(channel);
  }

  /** From now on, each frame is written to `frame` and its sender's address to `source` before `onFrame` is called. */
  listen(
    frame: Bytes,
    source: Bytes,
    onFrame: (length: number) => void,
    onResult: (acknowledged: boolean) => void,
  ): void {
    levee.radioListen(frame, source, onFrame, onResult);
  }

  /** How many frames came faster than the interpreter took them, and were lost. */
  overflows(): number {
    return levee.radioOverflows();
  }

  stop(): void {
    levee.radioStop();
  }
}
