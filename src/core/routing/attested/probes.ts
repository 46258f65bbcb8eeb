import type { Bytes, Column } from '../../../platform/contract.js';
import { allocateBytes, allocateInts, find, write16, write32 } from '../../../platform/memory.js';
import { patienceMs } from '../../limits.js';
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
 * Finds the link that loses a pinned flow's data. A probe asks each node of the path whether it had one lost packet,
 * and the link after the furthest that did is suspected. The packet was real data, and was gone before anyone knew that
 * it would be asked about, so a dropper cannot behave for the test.
 */
export class Probes {
  /** By pin: the packet asked about, until when, and how many hops short of the destination it is known to have got. */
  private readonly packets: Column;
  private readonly dueMs: Column;
  private readonly reached: Bytes;

  constructor(
    private readonly node: NodeState,
    private readonly pins: Pins,
    private readonly suspects: Suspects,
    private readonly parking: Parking,
    private readonly transmitter: Transmitter,
  ) {
    this.packets = allocateInts(node.profile.flows, 0);
    this.dueMs = allocateInts(node.profile.flows, 0);
    this.reached = allocateBytes(node.profile.flows);
  }

  start(pin: number, packet: number): void {
    const node = this.node;
    const hops = this.pins.lengths[2 * pin];
    this.pins.states[pin] = Pin.Probing;
    this.packets[pin] = packet;
    this.reached[pin] = hops;
    this.dueMs[pin] = node.after(patienceMs(hops));
    node.wakeAt(this.dueMs[pin]);
    writeHead(node.draft, MessageType.Probe, 0);
    write16(node.draft, RECEIPT_FROM_AT, node.id);
    write16(node.draft, RECEIPT_TO_AT, 0);
    write32(node.draft, PACKET_AT, packet);
    this.transmitter.sendDraft(PROBE_END, this.pins.nodeAt(2 * pin, hops - 1), node.id);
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
    const states = this.pins.states;
    for (let pin = find(states, Pin.Probing, 0); pin !== NONE; pin = find(states, Pin.Probing, pin + 1)) {
      if (this.node.isDue(this.dueMs[pin])) this.conclude(pin);
    }
  }

  /** What waited is let go, and starts the next search if the path has been given up. */
  private conclude(pin: number): void {
    const reached = this.reached[pin];
    this.pins.states[pin] = reached === 0 ? Pin.Active : Pin.Seeking;
    if (reached > 0) this.suspects.add(this.pins.nodeAt(2 * pin, reached), this.pins.nodeAt(2 * pin, reached - 1));
    this.parking.release(this.pins.destinations[pin]);
  }
}
