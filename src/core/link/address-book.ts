import { ADDRESS_BYTES } from '../../platform/contract.js';
import type { Bytes, Column, Radio } from '../../platform/contract.js';
import { allocateBytes, allocateShorts, copy, equal, find } from '../../platform/memory.js';
import { BROADCAST, NONE } from '../node-id.js';
import type { NodeState } from '../node-state.js';

/** Where a node's address is in the book. The broadcast address comes first. */
export function addressAt(node: number): number {
  return (node - BROADCAST) * ADDRESS_BYTES;
}

/** Each node's MAC address, and which of them fill the radio's few peer slots. */
export class AddressBook {
  readonly addresses: Bytes;
  private readonly peers: Column;
  private oldestPeer = 0;

  constructor(
    private readonly node: NodeState,
    private readonly radio: Radio,
  ) {
    this.addresses = allocateBytes(addressAt(node.capacity));
    for (let at = 0; at < ADDRESS_BYTES; at++) this.addresses[at] = 0xff;
    this.peers = allocateShorts(node.profile.radioPeers, NONE);
  }

  /** Whether the frame in hand came from the address that is on file for `sender`. */
  matches(sender: number): boolean {
    return equal(this.addresses, addressAt(sender), this.node.source, 0, ADDRESS_BYTES);
  }

  /** Files the address of the frame in hand as that of `sender`. */
  learn(sender: number): void {
    if (this.matches(sender)) return;
    const slot = find(this.peers, sender, 0);
    if (slot !== NONE) this.vacate(slot);
    copy(this.addresses, addressAt(sender), this.node.source, 0, ADDRESS_BYTES);
  }

  /** Gives `to` a peer slot, in place of the peer that has had one longest. */
  register(to: number): void {
    let slot = find(this.peers, to, 0);
    if (slot === NONE) {
      slot = this.oldestPeer;
      this.oldestPeer = (slot + 1) % this.node.profile.radioPeers;
      this.vacate(slot);
    }
    if (this.radio.addPeer(this.addresses, addressAt(to))) this.peers[slot] = to;
  }

  private vacate(slot: number): void {
    if (this.peers[slot] !== NONE) this.radio.removePeer(this.addresses, addressAt(this.peers[slot]));
    this.peers[slot] = NONE;
  }
}
