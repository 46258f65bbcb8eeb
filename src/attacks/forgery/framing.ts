import { NONE } from '../../core/node-id.js';
import { divide } from '../../platform/memory.js';
import { RequestAttack } from '../floods/request-floods.js';
import { FRAMING_PER_SECOND } from '../limits.js';

/** `framing`: floods in the name, and from the address, of as many neighbours as its rate can get blocked. */
export class Framing extends RequestAttack {
  override act(): number {
    const victim = this.orders.target === NONE ? this.nextVictim() : this.orders.target;
    // An insider's own tags get a request in the victim's name past the link, as one that it relays.
    if (this.posesAsRelay()) this.ask(victim, 1, this.node.id);
    else this.ask(victim, 0, victim);
    return 0;
  }

  private nextVictim(): number {
    let victims = divide(this.orders.perSecond, FRAMING_PER_SECOND);
    if (victims > this.heard.count) victims = this.heard.count;
    return this.heard.neighbours[victims === 0 ? 0 : this.nextTurn(victims)];
  }
}
