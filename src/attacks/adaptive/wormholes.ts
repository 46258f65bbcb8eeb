import { addressAt } from '../../core/link/address-book.js';
import { BROADCAST } from '../../core/node-id.js';
import { RecentRequests } from '../../core/routing/recent-requests.js';
import { Label, MessageType, TYPE_AT } from '../../core/wire/frame.js';
import { ADDRESS_BYTES } from '../../platform/contract.js';
import type { Bytes } from '../../platform/contract.js';
import { allocateBytes, copy } from '../../platform/memory.js';
import { Attack } from '../attack.js';
import { ECHO_SHIFT } from '../limits.js';
import { isData } from '../rogue/hearsay.js';
import { Rushing } from './rushing.js';

/** `wormhole` by insiders: two rushing relays whose tunnel is one hop of the path, with valid tags from both. */
export class InsiderWormhole extends Rushing {
  override intercept(frame: Bytes, end: number, to: number): boolean {
    if (super.intercept(frame, end, to)) return true;
    if (to === this.orders.partner) this.kit.radio.tunnel(frame, end);
    return to === this.orders.partner;
  }

  /** The tunnel needs no link, and the partner no guard. */
  override tunnelled(length: number): void {
    this.node.sender = this.orders.partner;
    this.node.end = length;
    if (this.orders.partner >= 0 && this.serve()) this.kit.stack.router.receive();
  }

  protected override pass(frame: Bytes, end: number, to: number): void {
    if (to === BROADCAST || to === this.orders.partner) this.kit.radio.tunnel(frame, end);
    if (to !== this.orders.partner) super.pass(frame, end, to);
  }
}

/**
 * `wormhole` by outsiders: each repeats what the other hears, unaltered and from its sender's address, and acknowledges
 * for the far nodes. Those take each other for neighbours. Everything but data gets through.
 */
export class OutsiderWormhole extends Attack {
  private readonly carried = new RecentRequests(this.node);
  private readonly source = allocateBytes(ADDRESS_BYTES);

  /** Each frame follows its source address through the tunnel. */
  override hear(length: number, addressed: boolean): boolean {
    const node = this.node;
    if (!addressed || !this.carries(node.frame) || !this.heard.isNeighbour(node.sender)) return false;
    const digest = node.keys.digest(Label.Digest, node.nowMs >>> ECHO_SHIFT, node.frame, 0, length);
    if (this.carried.has(digest)) return false;
    this.carried.add(digest);
    this.kit.radio.tunnel(node.source, ADDRESS_BYTES);
    this.kit.radio.tunnel(node.frame, length);
    return false;
  }

  protected carries(frame: Bytes): boolean {
    return !isData(frame);
  }

  /** A node that both ends hear needs no carrying, and acknowledges for itself. */
  override tunnelled(length: number): void {
    const node = this.node;
    const heard = this.heard;
    if (length === ADDRESS_BYTES) copy(this.source, 0, node.frame, 0, ADDRESS_BYTES);
    else if (heard.read(length) && !heard.isNeighbour(node.sender)) {
      copy(heard.addresses, addressAt(node.sender), this.source, 0, ADDRESS_BYTES);
      this.kit.radio.listenAs(this.source, 0);
      this.voice.repeat(node.frame, length, node.sender);
    }
  }
}

/** `silent-wormhole`: the outsiders' wormhole, which also keeps back the probes that would expose its links. */
export class SilentWormhole extends OutsiderWormhole {
  protected override carries(frame: Bytes): boolean {
    return super.carries(frame) && !(this.dialect.authenticated && frame[TYPE_AT] === MessageType.Probe);
  }
}
