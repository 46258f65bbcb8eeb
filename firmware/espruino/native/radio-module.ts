import type { Bytes, Entropy, Radio } from '../../../src/platform/contract.js';

/** The radio's share of `require('levee')`. A build for Linux may lack it. radio.ts says what each call does. */
export interface RadioFunctions {
  readonly radioStart: (channel: number) => number;
  readonly radioListen: (
    frame: Bytes,
    source: Bytes,
    onFrame: (length: number) => void,
    onResult: (acknowledged: boolean) => void,
  ) => void;
  readonly radioSend: Radio['send'];
  readonly radioAddPeer: Radio['addPeer'];
  readonly radioRemovePeer: Radio['removePeer'];
  readonly radioRestart: Radio['restart'];
  readonly radioStop: () => void;
  readonly radioOverflows: () => number;
  readonly randomBelow: Entropy['below'];
}
