import { BROADCAST, NONE } from '../../core/node-id.js';
import { SteadyAttack } from '../attack.js';
import { IMPERSONATION_GAP_MS } from '../limits.js';

/**
 * `impersonate`: speaks as the ends of the flows that it hears. HELLOs and requests from its own address draw a
 * destination's traffic, which it drops, and data in a source's name goes to that source's peer.
 */
export class Impersonation extends SteadyAttack {
  override act(): number {
    const node = this.node;
    const heard = this.heard;
    const flow = heard.flow();
    const turn = this.nextTurn(3);
    let victim = this.orders.target;
    if (victim === NONE && flow === NONE) victim = heard.member();
    else if (victim === NONE) victim = turn === 2 ? heard.origins[flow] : heard.destinations[flow];
    // Where its name is checked, an insider gets further as the victim's relay. It tries both.
    const relay = this.dialect.authenticated && this.dialect.joins && node.entropy.below(2) === 0;
    const sender = relay ? node.id : victim;
    if (turn === 0) this.voice.sayFrom(node.txBuffer, this.dialect.hello(victim), BROADCAST, victim, node.id);
    else if (turn === 1) {
      const end = this.dialect.request(victim, heard.member(), relay ? 1 : 0, sender);
      this.voice.sayFrom(node.txBuffer, end, BROADCAST, sender, node.id);
    } else {
      const hop = flow === NONE ? heard.neighbour(victim) : heard.carriers[flow];
      const peer = flow === NONE ? hop : heard.destinations[flow];
      // A source takes no frame in its own name, so it is handed one as if from this node.
      const name = hop === victim ? node.id : sender;
      if (hop !== NONE) this.voice.sayFrom(node.txBuffer, this.dialect.data(victim, peer), hop, name, node.id);
    }
    return IMPERSONATION_GAP_MS;
  }

  override serve(): boolean {
    return !this.isTransit(this.node.frame);
  }
}
