import { BROADCAST, NONE } from '../../core/node-id.js';
import { DATA_DESTINATION_AT, DATA_ORIGIN_AT } from '../../core/wire/data.js';
import { Label } from '../../core/wire/frame.js';
import { read16 } from '../../platform/memory.js';
import { Attack } from '../attack.js';

/**
 * `false-error`. On the open link it says, in the name of each neighbour that carries data, that every route through that
 * neighbour is lost. Where an error must name a packet, it sends one about each data frame that it hears.
 */
export class FalseErrors extends Attack {
  override bursts(): boolean {
    return this.dialect.authenticated;
  }

  override act(): number {
    if (this.dialect.authenticated) return super.act();
    const heard = this.heard;
    const flow = heard.flow();
    if (flow === NONE) return 0;
    let name = this.orders.target;
    // The last hop of a route carries nothing on, so other neighbours take turns too.
    if (name === NONE) name = this.node.entropy.below(4) === 0 ? heard.neighbour(NONE) : heard.carriers[flow];
    this.voice.say(this.node.txBuffer, this.dialect.error(heard.destinations[flow], 0), BROADCAST, name);
    return 0;
  }

  /** An insider that is not the next hop tries its own name, with a valid tag, as often as another's. */
  override hear(_length: number, addressed: boolean): boolean {
    const node = this.node;
    if (!this.dialect.authenticated || !this.isTransit(node.frame)) return true;
    const digest = node.keys.digest(Label.Digest, 0, node.frame, DATA_ORIGIN_AT, node.end);
    const name = addressed || node.entropy.below(2) === 0 ? node.id : this.heard.neighbour(node.sender);
    const end = this.dialect.error(read16(node.frame, DATA_DESTINATION_AT), digest);
    this.voice.say(node.txBuffer, end, node.sender, name);
    return true;
  }

  /** Data that it has called undeliverable does not arrive to prove it wrong. */
  override serve(): boolean {
    return !this.dialect.authenticated || !this.isTransit(this.node.frame);
  }
}
