import type { Column } from '../../../platform/contract.js';
import { allocateInts, allocateShorts, find, write16, write32 } from '../../../platform/memory.js';
import type { Transmitter } from '../../link/transmitter.js';
import { NONE } from '../../node-id.js';
import type { NodeState } from '../../node-state.js';
import type { Parking } from '../../queues/parking.js';
import { writeHead } from '../../wire/aodv.js';
import { MessageType } from '../../wire/frame.js';
import { DIGEST_AT, PROBE_END, RECEIPT_FROM_AT, RECEIPT_TO_AT } from '../../wire/trail.js';
import type { LinkQuality } from './link-quality.js';
import { Pin } from './pins.js';
import type { Pins } from './pins.js';
import type { Suspects } from './suspects.js';
import type { Trail } from './trail.js';

/**
 * Finds the link that loses a flow's data. A probe follows the trail of one lost packet, and each node that had it
 * answers, under the key that it shares with this one, with where it sent it. The link after the last answer is
 * suspected, and the flow is pinned to a path round it. The packet was real data, and was gone before anyone knew that
 * it would be asked about, so a dropper cannot behave for the test.
 */
export class Probes {
  /** By pin: the packet asked about, until when, the last node known to have had it, and where that node sent it. */
  private readonly packets: Column;
  private readonly dueMs: Column;
  private readonly witnesses: Column;
  private readonly named: Column;

  constructor(
    private readonly node: NodeState,
    private readonly pins: Pins,
    private readonly suspects: Suspects,
    private readonly quality: LinkQuality,
    private readonly trail: Trail,
    private readonly parking: Parking,
    private readonly transmitter: Transmitter,
  ) {
    this.packets = allocateInts(node.profile.flows, 0);
    this.dueMs = allocateInts(node.profile.flows, 0);
    this.witnesses = allocateShorts(node.profile.flows, NONE);
    this.named = allocateShorts(node.profile.flows, NONE);
  }

  /** Asks after this node's own message in the trail's entry `lost`. The flow waits meanwhile. */
  start(pin: number, lost: number, patienceMs: number): void {
    const node = this.node;
    this.pins.states[pin] = Pin.Probing;
    this.packets[pin] = this.trail.digests[lost];
    this.witnesses[pin] = node.id;
    this.named[pin] = this.trail.next[lost];
    this.dueMs[pin] = node.after(patienceMs);
    node.armTimer(this.dueMs[pin]);
    this.quality.probed(lost);
    this.send(lost);
  }

  /** Asks each node that had the message in the trail's entry `slot` where it sent it. */
  send(slot: number): void {
    const node = this.node;
    writeHead(node.txBuffer, MessageType.Probe, 0);
    write16(node.txBuffer, RECEIPT_FROM_AT, node.id);
    write16(node.txBuffer, RECEIPT_TO_AT, 0);
    write32(node.txBuffer, DIGEST_AT, this.trail.digests[slot]);
    this.transmitter.sendOneHop(PROBE_END, this.trail.next[slot], node.id);
  }

  /** Each node answers before it passes the probe on, so the answers come in the order of the path. */
  seen(pin: number, packet: number, witness: number, next: number): void {
    if (this.pins.states[pin] !== Pin.Probing || this.packets[pin] !== packet || witness !== this.named[pin]) return;
    if (witness === this.pins.destinations[pin]) this.conclude(pin, true);
    else if (this.node.isNode(next)) {
      this.witnesses[pin] = witness;
      this.named[pin] = next;
    }
  }

  tick(): void {
    const states = this.pins.states;
    for (let pin = find(states, Pin.Probing, 0); pin !== NONE; pin = find(states, Pin.Probing, pin + 1)) {
      if (this.node.isDueElseArm(this.dueMs[pin])) this.conclude(pin, false);
    }
  }

  /** What waited is let go, and starts a search if the flow needs a new path. */
  private conclude(pin: number, arrived: boolean): void {
    this.parking.release(this.pins.destinations[pin]);
    this.pins.states[pin] = arrived && this.pins.lengths[2 * pin] > 0 ? Pin.Active : Pin.Seeking;
    if (!arrived) this.suspects.add(this.witnesses[pin], this.named[pin]);
  }
}
