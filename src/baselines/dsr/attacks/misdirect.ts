import { Misdirection } from '../../../attacks/adaptive/droppers.js';
import { NONE } from '../../../core/node-id.js';
import type { Bytes } from '../../../platform/contract.js';
import type { DsrDialect } from './dialect.js';

/** `misdirect`, as section 5.1 has it: the packet goes on with a shorter route, which ends at the wrong neighbour. */
export class DsrMisdirection extends Misdirection {
  protected override misdirect(frame: Bytes, end: number, rightHop: number, name: number): void {
    const data = (this.dialect as DsrDialect).packet;
    const hop = this.heard.neighbour(rightHop);
    if (hop === NONE || !data.read(frame, end)) return;
    data.route.start(name);
    data.route.add(hop);
    data.position = 1;
    this.voice.say(frame, data.write(frame), hop, name);
  }
}
