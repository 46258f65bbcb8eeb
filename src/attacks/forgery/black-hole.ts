import { NONE } from '../../core/node-id.js';
import { Attack } from '../attack.js';

/** `black-hole`: answers each honest request at once, with a fresher number than any heard, and relays nothing. */
export class BlackHole extends Attack {
  override serve(): boolean {
    const node = this.node;
    if (
      this.dialect.takeRequest() &&
      this.heard.isHonest(this.dialect.originatorOf(node.frame)) &&
      this.heard.isHonest(this.dialect.sought())
    ) {
      const name = this.voice.ownName(node.sender);
      if (name !== NONE) this.voice.say(node.txBuffer, this.dialect.answer(name), node.sender, name);
    }
    return !this.isForOthers();
  }
}
