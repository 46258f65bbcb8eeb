import { NONE } from '../../core/node-id.js';
import { PINNED_COUNT_AT } from '../../core/wire/data.js';
import { HOP_LIMIT_AT } from '../../core/wire/frame.js';
import type { Bytes } from '../../platform/contract.js';
import { Attack } from '../attack.js';
import { MISDIRECTED_HOP_LIMIT } from '../limits.js';

/** `grey-hole`. Its stack takes the data for delivered, so it keeps the routes alive and tells probes that it sent it on. */
export class GreyHole extends Attack {
  override intercept(frame: Bytes): boolean {
    return this.isTransit(frame);
  }
}

/** `selfish`: sends HELLOs and serves its own traffic, and passes nothing on for others. */
export class Selfish extends Attack {
  override serve(): boolean {
    return !this.isForOthers();
  }
}

/** `misdirect`: routes honestly, and hands data to the wrong neighbour, where it is lost in another's hands. */
export class Misdirection extends Attack {
  override intercept(frame: Bytes, end: number, to: number): boolean {
    if (!this.isTransit(frame)) return false;
    this.misdirect(frame, end, to, this.node.id);
    return true;
  }

  /** One that cannot join is given no data, so it sends on what it overhears. */
  override serve(): boolean {
    const node = this.node;
    if (!this.dialect.joins && this.isTransit(node.frame))
      this.misdirect(node.frame, node.end, node.sender, node.sender);
    return true;
  }

  protected misdirect(frame: Bytes, end: number, rightHop: number, name: number): void {
    const hop = this.heard.neighbour(rightHop);
    if (frame[PINNED_COUNT_AT] === 0 && frame[HOP_LIMIT_AT] > MISDIRECTED_HOP_LIMIT)
      frame[HOP_LIMIT_AT] = MISDIRECTED_HOP_LIMIT;
    if (hop !== NONE) this.voice.say(frame, end, hop, name);
  }
}
