import { SENDER_AT } from '../../core/wire/frame.js';
import { allocateSlots, divide, load, read16, store } from '../../platform/memory.js';
import { SteadyAttack } from '../attack.js';
import { ARCHIVE_MS, RECORDED_FRAMES } from '../limits.js';

/** `replay`: repeats frames byte for byte, the latest and much older ones, from their sender's address and from its own. */
export class Replay extends SteadyAttack {
  /** No more than its profile lets it park, which is the measure of its memory. */
  private readonly frames =
    this.node.profile.parkedFrames < RECORDED_FRAMES ? this.node.profile.parkedFrames : RECORDED_FRAMES;
  private readonly gapMs = divide(ARCHIVE_MS, this.frames);
  /** Two rings: the latest frames, then the archive. */
  private readonly slots = allocateSlots(2 * this.frames, this.node.profile.frameBytes);
  private latest = 0;
  private archived = 0;
  private archiveAtMs = this.node.nowMs;

  override hear(length: number): boolean {
    const node = this.node;
    if (!this.heard.isHonest(node.sender)) return true;
    store(this.slots, this.latest, node.frame, length);
    this.latest = (this.latest + 1) % this.frames;
    if (node.until(this.archiveAtMs) === 0 || node.until(this.archiveAtMs) > this.gapMs) {
      store(this.slots, this.frames + this.archived, node.frame, length);
      this.archived = (this.archived + 1) % this.frames;
      this.archiveAtMs = node.after(this.gapMs);
    }
    return true;
  }

  override act(): number {
    const node = this.node;
    const length = load(this.slots, node.entropy.below(2 * this.frames), node.txBuffer);
    if (length > 0)
      this.voice.repeat(node.txBuffer, length, this.nextTurn(2) === 0 ? node.id : read16(node.txBuffer, SENDER_AT));
    return 0;
  }
}
