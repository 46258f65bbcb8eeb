import type { RogueRadio } from '../../src/attacks/contract.js';

/** A board's radio, as a rogue uses it. */
export interface RogueBoardRadio extends RogueRadio {
  /** Whether the frame being received was sent to some other address. */
  readonly overheard: boolean;
}

/** ESP-NOW's driver sends from the board's own address, and hands over only broadcasts and frames for that address. */
export class PlainRadio implements RogueBoardRadio {
  readonly overheard = false;

  markAttack(): void {}

  /** Only a wormhole uses these two, and none is built for a board. */
  tunnel(): void {}

  listenAs(): void {}
}
