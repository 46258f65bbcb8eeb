import type { Transmitter } from '../../core/link/transmitter.js';
import type { NodeState } from '../../core/node-state.js';
import type { Parking } from '../../core/queues/parking.js';
import type { Bytes } from '../../platform/contract.js';
import type { Equipment } from '../equipment.js';
import { RouteCache } from './cache.js';
import { Groups } from './groups.js';
import { Hardening } from './hardenings.js';
import { BODY_AT, LONGEST_TRAILER_BYTES, Packet } from './packet.js';

/** What the parts of DSR share. */
export class DsrContext {
  readonly payloadBytes: number;
  readonly groups: Groups;
  readonly cache: RouteCache;
  /** The frame in hand, and the transmit buffer. */
  readonly packet: Packet;
  readonly txPacket: Packet;

  constructor(
    readonly node: NodeState,
    readonly transmitter: Transmitter,
    readonly parking: Parking,
    equipment: Equipment,
    private readonly hardenings: Hardening,
  ) {
    this.payloadBytes = node.profile.frameBytes - BODY_AT - LONGEST_TRAILER_BYTES;
    this.groups = new Groups(node, equipment, this.has(Hardening.Groups));
    this.cache = new RouteCache(node, this.groups);
    this.packet = new Packet(node.capacity);
    this.txPacket = new Packet(node.capacity);
  }

  has(hardening: Hardening): boolean {
    return (this.hardenings & hardening) !== 0;
  }

  /** Sends a message to the next node of its route. */
  pass(packet: Packet, frame: Bytes, owner: number): boolean {
    packet.position++;
    return this.transmitter.send(frame, packet.write(frame), packet.receiver(), owner);
  }
}
