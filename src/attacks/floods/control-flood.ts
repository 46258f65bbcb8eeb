import { BROADCAST, NONE } from '../../core/node-id.js';
import { SteadyAttack } from '../attack.js';

/** `control-flood`: two HELLOs under false names, a reply and an error, in turn. No stack limits these as it does requests. */
export class ControlFlood extends SteadyAttack {
  override act(): number {
    const node = this.node;
    const heard = this.heard;
    const hop = heard.neighbour(NONE);
    const turn = hop === NONE ? 0 : this.nextTurn(4);
    if (turn === 1)
      this.voice.say(node.txBuffer, this.dialect.reply(heard.absentee(), heard.member(), hop), hop, node.id);
    else if (turn === 3) {
      const end = this.dialect.error(heard.member(), node.entropy.below(65536));
      this.voice.say(node.txBuffer, end, this.dialect.authenticated ? hop : BROADCAST, node.id);
    } else {
      const name = turn === 0 ? heard.absentee() : heard.member();
      this.voice.say(node.txBuffer, this.dialect.hello(name), BROADCAST, name);
    }
    return 0;
  }
}
