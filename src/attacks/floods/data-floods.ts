import { NONE } from '../../core/node-id.js';
import { SendOption } from '../../core/outcomes.js';
import { DATA_ORIGIN_AT } from '../../core/wire/data.js';
import type { Bytes } from '../../platform/contract.js';
import { read16 } from '../../platform/memory.js';
import { SteadyAttack } from '../attack.js';
import { FAR_HOPS, SEARCH_GAP_MS } from '../limits.js';
import { isData } from '../rogue/hearsay.js';

/**
 * `data-flood`. The honest stack finds the routes. The frames go past it, so no receipt or probe slows them, and to many
 * victims in turn, since one that refuses them cuts off only its own share.
 */
export class DataFlood extends SteadyAttack {
  private cursor = 0;
  private searchAtMs = this.node.nowMs;

  override act(): number {
    const node = this.node;
    const chosen = this.chosenVictim();
    this.search(chosen === NONE ? this.heard.member() : chosen);
    let victim = chosen === NONE ? this.farVictim() : chosen;
    let hop = victim === NONE ? NONE : this.hopTo(victim);
    const flow = hop === NONE ? this.heard.flow() : NONE;
    if (flow !== NONE) {
      // With no route of its own, it uses one that it has heard a neighbour use.
      if (chosen === NONE) victim = this.heard.destinations[flow];
      hop = this.heard.carriers[flow];
    }
    if (hop !== NONE) this.voice.say(node.txBuffer, this.dialect.data(this.origin(), victim), hop, node.id);
    return 0;
  }

  /** The searches, and the messages that start them, are the attack's too. */
  override intercept(frame: Bytes, end: number, to: number): boolean {
    const id = this.node.id;
    const own = isData(frame) ? read16(frame, DATA_ORIGIN_AT) === id : this.dialect.originatorOf(frame) === id;
    if (own) this.voice.say(frame, end, to, id);
    return own;
  }

  /** Forgets the routes through a neighbour that has gone, so that the stack searches again. */
  override failed(hop: number): void {
    this.kit.stack.router.neighbourLost(hop);
  }

  /** `NONE` to pick among the far ones. */
  protected chosenVictim(): number {
    return this.orders.target;
  }

  protected origin(): number {
    return this.node.id;
  }

  private hopTo(destination: number): number {
    return this.kit.stack.routes.nextHopAt(destination, this.node.nowMs);
  }

  private search(victim: number): void {
    const node = this.node;
    const router = this.kit.stack.router;
    this.searchAtMs = node.after(node.until(this.searchAtMs));
    if (node.until(this.searchAtMs) > 0 || victim === node.id || this.hopTo(victim) !== NONE) return;
    this.searchAtMs = node.after(SEARCH_GAP_MS);
    router.send(victim, node.frame, router.payloadBytes, SendOption.None);
  }

  /** The next far node with a route, or else the furthest. */
  private farVictim(): number {
    const hops = this.kit.stack.routes.hops;
    let furthest = NONE;
    for (let i = 0; i < this.orders.population; i++) {
      const id = (this.cursor + 1) % this.orders.population;
      this.cursor = id;
      if (!this.heard.isHonest(id) || this.hopTo(id) === NONE) continue;
      if (hops[id] >= FAR_HOPS) return id;
      if (furthest === NONE || hops[id] > hops[furthest]) furthest = id;
    }
    return furthest;
  }
}

/** `data-flood-spoofed`. No destination can name the flow to cut off, and no first hop knows that it is one. */
export class SpoofedDataFlood extends DataFlood {
  protected override origin(): number {
    return this.heard.anyone();
  }
}

/** `data-flood-colluding`. Its partner never refuses the data, and confirms it. */
export class ColludingDataFlood extends DataFlood {
  protected override chosenVictim(): number {
    return this.orders.partner === NONE ? this.orders.target : this.orders.partner;
  }
}
