import { BROADCAST, NONE } from '../../core/node-id.js';
import { MESSAGE_AT, MessageType, SENDER_AT, TYPE_AT } from '../../core/wire/frame.js';
import { TAG_BYTES } from '../../platform/contract.js';
import { allocateSlots, load, read16, store } from '../../platform/memory.js';
import { SteadyAttack } from '../attack.js';

/**
 * `garbage`: in turn, random bytes, a random message of a real type, and the last message heard with a few bytes or its
 * length changed, once in its sender's name and once in the rogue's. In its own name, an insider's link tags are valid.
 */
export class Garbage extends SteadyAttack {
  private readonly last = allocateSlots(1, this.node.profile.frameBytes);

  override hear(): boolean {
    store(this.last, 0, this.node.frame, this.node.end);
    return true;
  }

  override act(): number {
    const node = this.node;
    const txBuffer = node.txBuffer;
    const heardEnd = load(this.last, 0, txBuffer);
    const turn = heardEnd === 0 ? 0 : this.nextTurn(4);
    if (turn === 0) {
      this.voice.repeat(txBuffer, this.scramble(0, node.profile.frameBytes), this.heard.anyone());
      return 0;
    }
    const name = turn === 2 ? read16(txBuffer, SENDER_AT) : node.id;
    const longest = node.profile.frameBytes - TAG_BYTES;
    const end = turn === 1 ? this.scramble(TYPE_AT + 1, longest) : this.mutate(heardEnd, longest);
    const type = txBuffer[TYPE_AT];
    // The link takes few types from a broadcast, and sealing a broadcast handshake would use its target as an index.
    const broadcast = type === MessageType.Request || (!this.dialect.authenticated && node.entropy.below(2) === 0);
    this.voice.say(txBuffer, end, broadcast ? BROADCAST : this.heard.neighbour(name === node.id ? NONE : name), name);
    return 0;
  }

  /** Fills the transmit buffer from `from` to a random end, which it returns. */
  private scramble(from: number, longest: number): number {
    const entropy = this.node.entropy;
    const end = from + 1 + entropy.below(longest - from);
    for (let at = from; at < end; at++) this.node.txBuffer[at] = entropy.below(256);
    return end;
  }

  /** Small values are as likely as any, since they make ids and lengths that pass the first checks. */
  private mutate(heardEnd: number, longest: number): number {
    const entropy = this.node.entropy;
    const resized = heardEnd > longest || entropy.below(4) === 0;
    const end = resized ? MESSAGE_AT + 1 + entropy.below(longest - MESSAGE_AT) : heardEnd;
    for (let changes = entropy.below(3); changes >= 0; changes--) {
      const at = MESSAGE_AT + entropy.below(end - MESSAGE_AT);
      this.node.txBuffer[at] = entropy.below(entropy.below(2) === 0 ? 32 : 256);
    }
    return end;
  }
}
