import { addressAt } from '../../core/link/address-book.js';
import { NONE } from '../../core/node-id.js';
import { isAfter } from '../../core/node-state.js';
import type { NodeState } from '../../core/node-state.js';
import {
  REPLY_DESTINATION_AT,
  REPLY_SEQUENCE_AT,
  REQUEST_DESTINATION_AT,
  REQUEST_DESTINATION_SEQUENCE_AT,
  REQUEST_ORIGINATOR_AT,
  REQUEST_ORIGINATOR_SEQUENCE_AT,
  isHello,
  readNode,
} from '../../core/wire/aodv.js';
import { DATA_DESTINATION_AT, DATA_ORIGIN_AT, DATA_PAYLOAD_AT } from '../../core/wire/data.js';
import { COUNTER_AT, MESSAGE_AT, MessageType, SENDER_AT, TYPE_AT, messageEnd } from '../../core/wire/frame.js';
import { HELLO_BOOT_AT, HELLO_END } from '../../core/wire/link.js';
import { isWellFormed } from '../../core/wire/well-formed.js';
import { ADDRESS_BYTES } from '../../platform/contract.js';
import type { Bytes, Column } from '../../platform/contract.js';
import {
  allocateBytes,
  allocateInts,
  allocateShorts,
  copy,
  equal,
  find,
  read16,
  read32,
  write16,
  write32,
} from '../../platform/memory.js';
import type { Orders } from '../contract.js';
import { HEARD_FLOWS, SEQUENCE_LEAD } from '../limits.js';

/** The first four bytes of every invented address: locally administered, so no board has it, and one rogue knows another's. */
const INVENTED = 0x06000000;

export function isData(frame: Bytes): boolean {
  return frame[TYPE_AT] === MessageType.Data || frame[TYPE_AT] === MessageType.SealedData;
}

/** All that a rogue knows of the mesh: its orders, and what it has heard since power-up, unverified. */
export class Hearsay {
  /** Laid out like the address book. A node that has not been heard has an invented address. */
  readonly addresses: Bytes;
  /** The first `count` are the honest nodes heard directly. */
  readonly neighbours: Column;
  count = 0;
  readonly boots: Column;
  /** A ring of data frames: their two ends, and the neighbour that sent each on. */
  readonly origins: Column;
  readonly destinations: Column;
  readonly carriers: Column;
  private flows = 0;
  private cursor = 0;
  private readonly sequences: Column;
  /** This node's clock less the sender's. */
  private readonly offsetsMs: Column;

  constructor(
    private readonly node: NodeState,
    readonly orders: Orders,
  ) {
    this.addresses = allocateBytes(addressAt(node.capacity));
    for (let at = 0; at < ADDRESS_BYTES; at++) this.addresses[at] = 0xff;
    for (let id = 0; id < node.capacity; id++) {
      write32(this.addresses, addressAt(id), INVENTED);
      write16(this.addresses, addressAt(id + 1) - 2, id);
    }
    this.neighbours = allocateShorts(node.capacity, NONE);
    this.boots = allocateInts(node.capacity, 1);
    this.sequences = allocateInts(node.capacity, 0);
    this.offsetsMs = node.allocateTimes(node.capacity);
    this.origins = allocateShorts(HEARD_FLOWS, NONE);
    this.destinations = allocateShorts(HEARD_FLOWS, NONE);
    this.carriers = allocateShorts(HEARD_FLOWS, NONE);
  }

  /** Sets the node's `sender` and `end` as a link would. False unless the frame's message can safely be read. */
  read(length: number): boolean {
    const node = this.node;
    const frame = node.frame;
    if (length <= MESSAGE_AT || length > node.profile.frameBytes) return false;
    node.sender = read16(frame, SENDER_AT);
    node.end = messageEnd(frame, length);
    if (node.sender >= node.capacity || node.sender === node.id || !isWellFormed(frame, node.end, node.capacity))
      return false;
    return (
      !isData(frame) ||
      (node.end >= DATA_PAYLOAD_AT &&
        node.isNode(read16(frame, DATA_ORIGIN_AT)) &&
        node.isNode(read16(frame, DATA_DESTINATION_AT)))
    );
  }

  /** Learns from the frame in hand, which has been read. */
  note(): void {
    const node = this.node;
    const frame = node.frame;
    if (!this.noteSender()) return;
    this.offsetsMs[node.sender] = (node.nowMs - read32(frame, COUNTER_AT)) | 0;
    if (isData(frame)) this.noteFlow(read16(frame, DATA_ORIGIN_AT), read16(frame, DATA_DESTINATION_AT));
    else if (frame[TYPE_AT] === MessageType.Request) {
      this.noteSequence(REQUEST_ORIGINATOR_AT, REQUEST_ORIGINATOR_SEQUENCE_AT);
      this.noteSequence(REQUEST_DESTINATION_AT, REQUEST_DESTINATION_SEQUENCE_AT);
    } else if (frame[TYPE_AT] === MessageType.Reply) {
      this.noteSequence(REPLY_DESTINATION_AT, REPLY_SEQUENCE_AT);
      if (isHello(frame) && node.end === HELLO_END) this.boots[node.sender] = read32(frame, HELLO_BOOT_AT);
    }
  }

  /** Lists the neighbours afresh, after a change of orders has changed who is honest. */
  review(): void {
    this.count = 0;
    for (let id = 0; id < this.node.capacity; id++) {
      this.neighbours[id] = NONE;
      if (read32(this.addresses, addressAt(id)) !== INVENTED) this.noteNeighbour(id);
    }
  }

  isNeighbour(id: number): boolean {
    return find(this.neighbours, id, 0) !== NONE;
  }

  /** Whether `id` is a board's, and neither this rogue's nor its partner's. */
  isHonest(id: number): boolean {
    return id >= 0 && id < this.orders.population && id !== this.node.id && id !== this.orders.partner;
  }

  /** A random neighbour other than `except`, or `NONE`. */
  neighbour(except: number): number {
    if (this.count === 0) return NONE;
    const index = this.node.entropy.below(this.count);
    const id = this.neighbours[this.neighbours[index] === except ? (index + 1) % this.count : index];
    return id === except ? NONE : id;
  }

  /** A random id of a board, honest unless none is. */
  member(): number {
    const population = this.orders.population;
    let id = this.node.entropy.below(population);
    for (let tries = 0; tries < 2 && !this.isHonest(id); tries++) id = (id + 1) % population;
    return id;
  }

  /** A random id that is valid and no board's. A mesh that fills its capacity has none, and a board's must do. */
  absentee(): number {
    const spare = this.node.capacity - this.orders.population;
    return spare > 0 ? this.orders.population + this.node.entropy.below(spare) : this.member();
  }

  /** A board's id one time in four, and otherwise an absent one. */
  anyone(): number {
    return this.node.entropy.below(4) === 0 ? this.member() : this.absentee();
  }

  /** A random index into the ring of data frames, or `NONE`. */
  flow(): number {
    return this.flows === 0 ? NONE : this.node.entropy.below(this.flows);
  }

  /** A sequence number for `id` that beats all those heard or forged so far. */
  fresher(id: number): number {
    this.sequences[id] = (this.sequences[id] + SEQUENCE_LEAD) | 0;
    return this.sequences[id];
  }

  /** The counter that `id` would put on a frame now. */
  counterOf(id: number): number {
    return (this.node.nowMs - this.offsetsMs[id] + 1) | 0;
  }

  /** The first real address heard under a name stays. Returns whether the frame came from an honest node's own. */
  private noteSender(): boolean {
    const node = this.node;
    const at = addressAt(node.sender);
    const partner = this.orders.partner;
    if (read32(node.source, 0) === INVENTED || (partner !== NONE && this.isFrom(partner))) return false;
    if (read32(this.addresses, at) === INVENTED) {
      copy(this.addresses, at, node.source, 0, ADDRESS_BYTES);
      this.noteNeighbour(node.sender);
    }
    return this.isHonest(node.sender) && this.isFrom(node.sender);
  }

  private noteNeighbour(id: number): void {
    if (!this.isHonest(id)) return;
    this.neighbours[this.count] = id;
    this.count++;
  }

  private isFrom(id: number): boolean {
    return equal(this.addresses, addressAt(id), this.node.source, 0, ADDRESS_BYTES);
  }

  private noteFlow(origin: number, destination: number): void {
    if (!this.isHonest(origin) || !this.isHonest(destination)) return;
    this.origins[this.cursor] = origin;
    this.destinations[this.cursor] = destination;
    this.carriers[this.cursor] = this.node.sender;
    this.cursor = (this.cursor + 1) % HEARD_FLOWS;
    if (this.flows < HEARD_FLOWS) this.flows++;
  }

  private noteSequence(nodeAt: number, sequenceAt: number): void {
    const id = readNode(this.node.frame, nodeAt);
    const sequence = read32(this.node.frame, sequenceAt);
    if (isAfter(sequence, this.sequences[id])) this.sequences[id] = sequence;
  }
}
