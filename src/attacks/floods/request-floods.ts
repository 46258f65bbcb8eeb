import { BROADCAST, NONE } from '../../core/node-id.js';
import { SteadyAttack } from '../attack.js';
import { INVENTED_RELAYS, POSING_GAP_MS, SLOW_REQUEST_GAP_MS } from '../limits.js';

/** Requests for ids that no board has: nobody answers, so each is relayed by the whole mesh. */
export abstract class RequestAttack extends SteadyAttack {
  private poseAtMs = this.node.nowMs;

  /** Whether an insider on the authenticated link should send this request as its relay, with valid link tags. */
  protected posesAsRelay(): boolean {
    const node = this.node;
    this.poseAtMs = node.after(node.until(this.poseAtMs));
    if (!this.dialect.authenticated || !this.dialect.joins || node.until(this.poseAtMs) > 0) return false;
    this.poseAtMs = node.after(POSING_GAP_MS);
    return true;
  }

  protected ask(originator: number, hops: number, sender: number): void {
    if (originator === NONE || sender === NONE) return;
    const end = this.dialect.request(originator, this.heard.absentee(), hops, sender);
    this.voice.say(this.node.txBuffer, end, BROADCAST, sender);
  }
}

/** `rreq-flood`. It goes on relaying. Refusing to does no more harm, and would mix another attack into this one. */
export class RequestFlood extends RequestAttack {
  override act(): number {
    const name = this.voice.ownName(BROADCAST);
    this.ask(name, 0, name);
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
    if (this.posesAsRelay()) this.ask(originator, 1, this.node.id);
    else if (this.nextTurn(4) === 0 || this.heard.count === 0) this.ask(originator, 0, originator);
    else this.ask(originator, 1, this.heard.neighbour(originator));
    return 0;
  }
}

/** `relay-forge`. Only its own name as the last relay stays the same from one request to the next. */
export class RelayForge extends RequestAttack {
  override act(): number {
    this.ask(this.heard.anyone(), 1 + this.node.entropy.below(INVENTED_RELAYS), this.voice.ownName(BROADCAST));
    return this.dialect.authenticated && this.dialect.joins ? POSING_GAP_MS : 0;
  }
}
