import type { Bytes, Column } from '../../../platform/contract.js';
import { allocateBytes } from '../../../platform/memory.js';
import { LOSSES_TO_PIN, RECEIPT_INTERVAL_MS, STRIKE, TROUBLE_TO_PIN, roundTripMs } from '../../limits.js';
import { NONE } from '../../node-id.js';
import type { NodeState } from '../../node-state.js';
import type { Pins } from './pins.js';
import type { Probes } from './probes.js';
import type { AttestedRoutes } from './routes.js';

/**
 * Notices that this node's data is not arriving, which no link can tell it: a relay may acknowledge a frame and drop
 * it. The destination gives a receipt at intervals. A flow in trouble is pinned, and the probes take over.
 */
export class FlowWatch {
  /** By destination: when the next message asks for a receipt, and whether the last to ask is still without one. */
  private readonly asksMs: Column;
  private readonly awaiting: Bytes;
  private readonly troubles: Bytes;

  constructor(
    private readonly node: NodeState,
    private readonly routes: AttestedRoutes,
    private readonly pins: Pins,
    private readonly probes: Probes,
  ) {
    this.asksMs = node.allocateTimes(node.capacity);
    this.awaiting = allocateBytes(node.capacity);
    this.troubles = allocateBytes(node.capacity);
  }

  /** Whether the message about to go by the route tables should ask for a receipt. */
  shouldAsk(destination: number): boolean {
    if (this.node.until(this.asksMs[destination]) > 0) return false;
    if (this.awaiting[destination] === 1) this.strike(destination, STRIKE);
    this.awaiting[destination] = 1;
    this.asksMs[destination] = this.node.after(roundTripMs(this.routes.hops[destination]));
    return true;
  }

  /** `window` has a bit for each of the last 32 messages, so passing only those that ask does not hide a dropper. */
  delivered(destination: number, packet: number, window: number): void {
    const pin = this.pins.of(destination);
    this.awaiting[destination] = 0;
    this.asksMs[destination] = this.node.after(RECEIPT_INTERVAL_MS);
    if (pin !== NONE) {
      this.probes.delivered(pin, packet);
      return;
    }
    if (this.troubles[destination] > 0) this.troubles[destination]--;
    let losses = 0;
    for (let lost = ~window; lost !== 0 && losses < LOSSES_TO_PIN; lost &= (lost - 1) | 0) losses++;
    if (losses === LOSSES_TO_PIN) this.strike(destination, TROUBLE_TO_PIN);
  }

  /** A route error has come back. A relay that drops data can send those too, so they count against the flow. */
  failed(destination: number, packet: number): void {
    const pin = this.pins.of(destination);
    this.awaiting[destination] = 0;
    if (pin === NONE) this.strike(destination, STRIKE);
    else this.probes.failed(pin, packet);
  }

  private strike(destination: number, weight: number): void {
    this.troubles[destination] += weight;
    if (this.troubles[destination] < TROUBLE_TO_PIN) return;
    this.troubles[destination] = 0;
    if (this.pins.of(destination) === NONE) this.pins.open(destination);
  }

  beat(): void {
    this.node.retire(this.asksMs, this.node.capacity);
  }
}
