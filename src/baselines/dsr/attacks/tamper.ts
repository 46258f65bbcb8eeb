import { Tampering } from '../../../attacks/forgery/tamper.js';
import { TYPE_AT } from '../../../core/wire/frame.js';
import type { Bytes } from '../../../platform/contract.js';
import { write16 } from '../../../platform/memory.js';
import { BaselineType } from '../../wire.js';
import { BODY_AT } from '../packet.js';
import type { DsrDialect } from './dialect.js';

/** `tamper`: alters the data that it relays, the record of most requests, and the route in half the replies. */
export class DsrTampering extends Tampering {
  protected override alter(frame: Bytes, end: number): number {
    const packet = (this.dialect as DsrDialect).packet;
    const type = frame[TYPE_AT];
    if (type !== BaselineType.DsrRequest && type !== BaselineType.DsrReply) return super.alter(frame, end);
    const choice = this.node.entropy.below(4);
    if (!packet.read(frame, end) || packet.origin === this.node.id || choice === 0) return 0;
    if (type === BaselineType.DsrReply) {
      if (choice === 1 || packet.bodyEnd < BODY_AT + 6) return 0;
      write16(frame, packet.bodyEnd - 4, this.heard.absentee());
      return end;
    }
    // Section 5.2's two cases: a spurious address last, which shows, and one before its own, which does not.
    if (choice > 1) packet.route.count--;
    if (choice < 3) packet.route.add(this.heard.absentee());
    else packet.route.count = 1;
    if (choice > 1) packet.route.add(this.node.id);
    return packet.write(frame);
  }
}
