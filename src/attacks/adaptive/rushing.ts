import { BROADCAST, NONE } from '../../core/node-id.js';
import { HOP_COUNT_AT } from '../../core/wire/aodv.js';
import { attestedHops, attestedNode, hasAttestation } from '../../core/wire/discovery.js';
import { HOP_LIMIT_AT, MessageType, TYPE_AT } from '../../core/wire/frame.js';
import type { Bytes } from '../../platform/contract.js';
import { Attack } from '../attack.js';

/**
 * `rushing`: relays each request the moment it hears it, so that its copy is the one that others keep, and drops the data
 * that follows. It neither waits, collects nor reads the links to avoid, and leaves the TTL as it was.
 */
export class Rushing extends Attack {
  override serve(): boolean {
    const node = this.node;
    const frame = node.frame;
    if (!this.isForOthers()) return true;
    if (this.dialect.originatorOf(frame) !== NONE) {
      if (this.dialect.takeRequest()) this.pass(node.txBuffer, this.dialect.relay(), BROADCAST);
      // The open stacks send the reply back by the route that the request leaves. This keeps them from relaying it too.
      frame[HOP_LIMIT_AT] = 1;
    } else if (this.dialect.authenticated && frame[TYPE_AT] === MessageType.Reply) this.passReply();
    return !this.dialect.authenticated;
  }

  override intercept(frame: Bytes, _end: number, _to: number): boolean {
    return this.isTransit(frame);
  }

  protected pass(frame: Bytes, end: number, to: number): void {
    this.voice.say(frame, end, to, this.node.id);
  }

  /** An attested reply carries its path, so passing it on needs no state. */
  private passReply(): void {
    const node = this.node;
    const frame = node.frame;
    const hops = frame[HOP_COUNT_AT] + 1;
    if (!hasAttestation(frame, node.end) || hops >= attestedHops(frame)) return;
    const hop = attestedNode(frame, hops + 1);
    frame[HOP_COUNT_AT] = hops;
    if (node.isNode(hop)) this.pass(frame, node.end, hop);
  }
}
