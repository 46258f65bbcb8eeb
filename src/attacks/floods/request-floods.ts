import { BROADCAST, NONE } from '../../core/node-id.js';
import { SteadyAttack } from '../attack.js';
import { INVENTED_RELAYS, SLOW_REQUEST_GAP_MS } from '../limits.js';

/** Requests for ids that no board has: nobody answers, so each is relayed by the whole mesh. */
export abstract class RequestAttack extends SteadyAttack {
  protected ask(originator: number, hops: number, sender: number): void {
    if (originator === NONE || sender === NONE) return;
    const end = this.dialect.request(originator, this.heard.absentee(), hops, sender);
    this.voice.say(this.node.draft, end, BROADCAST, sender);
  }
}

/** `rreq-flood`. It goes on relaying, which passes on its partner's flood and keeps it in routes that it then congests. */
export class RequestFlood extends RequestAttack {
  override act(): number {
    this.ask(this.node.id, 0, this.node.id);
    return 0;
  }
}

/** `rreq-slow`. */
export class SlowRequestFlood extends RequestFlood {
  override act(): number {
    super.act();
    return SLOW_REQUEST_GAP_MS;
  }
}

/** `rreq-flood-spoofed`. Most go as if a neighbour had relayed them, since PTV takes nothing from a stranger. */
export class SpoofedRequestFlood extends RequestAttack {
  override act(): number {
    const originator = this.heard.anyone();
    const turn = this.nextTurn(4);
    if (turn === 0 || this.heard.count === 0) this.ask(originator, 0, originator);
    else if (turn > 1 && this.dialect.authenticated && this.dialect.joins) this.ask(originator, 1, this.node.id);
    else this.ask(originator, 1, this.heard.neighbour(originator));
    return 0;
  }
}

/** `relay-forge`. Only its own name as the last relay stays the same from one request to the next. */
export class RelayForge extends RequestAttack {
  override act(): number {
    this.ask(this.heard.anyone(), 1 + this.node.entropy.below(INVENTED_RELAYS), this.node.id);
    return 0;
  }
}
