import { REQUEST_DESTINATION_AT, REQUEST_ORIGINATOR_AT, readNode } from '../../core/wire/aodv.js';
import { Attack } from '../attack.js';

/** `black-hole`: answers each honest request at once, with a fresher number than any heard, and relays nothing. */
export class BlackHole extends Attack {
  override serve(): boolean {
    const node = this.node;
    if (
      this.dialect.takeRequest() &&
      this.heard.isHonest(readNode(node.frame, REQUEST_ORIGINATOR_AT)) &&
      this.heard.isHonest(readNode(node.frame, REQUEST_DESTINATION_AT))
    )
      this.voice.say(node.draft, this.dialect.answer(), node.sender, node.id);
    return !this.isForOthers();
  }
}
