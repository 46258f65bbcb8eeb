import type { Bytes, Column } from '../../../platform/contract.js';
import { allocateBytes, allocateInts, write16, write32 } from '../../../platform/memory.js';
import { RECEIPTS_TO_UNPIN, STRIKE, TROUBLE_TO_PROBE, roundTripMs } from '../../limits.js';
import type { Transmitter } from '../../link/transmitter.js';
import { NONE } from '../../node-id.js';
import type { NodeState } from '../../node-state.js';
import type { Parking } from '../../queues/parking.js';
import { writeHead } from '../../wire/aodv.js';
import { MessageType } from '../../wire/frame.js';
import { PACKET_AT, PROBE_END, RECEIPT_FROM_AT, RECEIPT_TO_AT } from '../../wire/trail.js';
import { Pin } from './pins.js';
import type { Pins } from './pins.js';
import type { Suspects } from './suspects.js';

/**
 * Finds the link that loses a pinned flow's data. Every message on a pinned path asks for a receipt. When receipts stay
 * away, a probe asks each node whether it had one of the lost packets, and the link after the furthest that did is
 * suspected. The packet was real data, and was gone before anyone knew it would be asked about.
 */
export class Probes {
  /** By pin: the packet whose receipt, or whose probe's answers, are awaited, and until when. */
  private readonly packets: Column;
  private readonly dueMs: Column;
  private readonly awaiting: Bytes;
  private readonly troubles: Bytes;
  private readonly receipts: Bytes;
  /** How many hops short of the destination the furthest answer came from. */
  private readonly reached: Bytes;

  constructor(
    private readonly node: NodeState,
    private readonly pins: Pins,
    private readonly suspects: Suspects,
    private readonly parking: Parking,
    private readonly transmitter: Transmitter,
  ) {
    const size = node.profile.flows;
    this.packets = allocateInts(size, 0);
    this.dueMs = allocateInts(size, 0);
    this.awaiting = allocateBytes(size);
    this.troubles = allocateBytes(size);
    this.receipts = allocateBytes(size);
    this.reached = allocateBytes(size);
  }

  /** The pin has a new path. */
  reset(pin: number): void {
    this.awaiting[pin] = 0;
    this.troubles[pin] = 0;
    this.receipts[pin] = 0;
  }

  sent(pin: number, packet: number): void {
    if (this.awaiting[pin] === 0) this.await(pin, packet);
  }

  private await(pin: number, packet: number): void {
    this.awaiting[pin] = 1;
    this.packets[pin] = packet;
    this.dueMs[pin] = this.node.after(roundTripMs(this.pins.lengths[2 * pin]));
    this.node.wakeAt(this.dueMs[pin]);
  }

  delivered(pin: number, packet: number): void {
    if (this.pins.states[pin] !== Pin.Active || this.packets[pin] !== packet) return;
    this.awaiting[pin] = 0;
    if (this.troubles[pin] > 0) this.troubles[pin]--;
    if (this.receipts[pin] < RECEIPTS_TO_UNPIN) this.receipts[pin]++;
    else if (this.pins.wantSpares[pin] === 0) this.pins.close(pin);
  }

  /** A route error has named `packet`. It may be a lie, so it only brings the probe forward. */
  failed(pin: number, packet: number): void {
    if (this.pins.states[pin] === Pin.Active && this.awaiting[pin] === 1 && this.packets[pin] === packet)
      this.probe(pin);
  }

  seen(pin: number, packet: number, witness: number): void {
    const index = this.pins.indexOf(2 * pin, witness);
    if (
      this.pins.states[pin] !== Pin.Probing ||
      this.packets[pin] !== packet ||
      index === NONE ||
      index >= this.reached[pin]
    )
      return;
    this.reached[pin] = index;
    if (index === 0) this.conclude(pin);
  }

  tick(): void {
    for (let pin = 0; pin < this.node.profile.flows; pin++) {
      if (this.pins.states[pin] === Pin.Seeking || this.awaiting[pin] === 0 || !this.node.isDue(this.dueMs[pin]))
        continue;
      this.awaiting[pin] = 0;
      this.troubles[pin] += STRIKE;
      if (this.pins.states[pin] === Pin.Probing) this.conclude(pin);
      else if (this.troubles[pin] >= TROUBLE_TO_PROBE) this.probe(pin);
    }
  }

  private probe(pin: number): void {
    const node = this.node;
    const hops = this.pins.lengths[2 * pin];
    this.pins.states[pin] = Pin.Probing;
    this.reached[pin] = hops;
    this.await(pin, this.packets[pin]);
    writeHead(node.draft, MessageType.Probe, 0);
    write16(node.draft, RECEIPT_FROM_AT, node.id);
    write16(node.draft, RECEIPT_TO_AT, 0);
    write32(node.draft, PACKET_AT, this.packets[pin]);
    this.transmitter.sendDraft(PROBE_END, this.pins.nodeAt(2 * pin, hops - 1), node.id);
  }

  /** What waited is let go, and starts the next search if the path has been given up. */
  private conclude(pin: number): void {
    const reached = this.reached[pin];
    this.reset(pin);
    this.pins.states[pin] = reached === 0 ? Pin.Active : Pin.Seeking;
    if (reached > 0) this.suspects.add(this.pins.nodeAt(2 * pin, reached), this.pins.nodeAt(2 * pin, reached - 1));
    this.parking.release(this.pins.destinations[pin]);
  }
}
