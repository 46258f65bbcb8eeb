import { MAX_PATH_HOPS } from '../../core/limits.js';
import { NONE } from '../../core/node-id.js';
import { writeHead } from '../../core/wire/aodv.js';
import { DATA_ORIGIN_AT } from '../../core/wire/data.js';
import { HOP_LIMIT_AT, Label, MessageType } from '../../core/wire/frame.js';
import { DIGEST_AT, PROBE_END, RECEIPT_FROM_AT, RECEIPT_TO_AT } from '../../core/wire/trail.js';
import { allocateShorts, write16, write32 } from '../../platform/memory.js';
import { SMEAR_GAP_MS } from '../limits.js';
import { LinkMap } from '../rogue/link-map.js';
import { Rushing } from './rushing.js';

/**
 * `link-smear`: a rushing dropper that sends data which expires just past an honest link, and then probes for it. The
 * far end has no record of the data, and takes the link for a wormhole's. Searches are then left with the rogue's.
 */
export class LinkSmear extends Rushing {
  private readonly map = new LinkMap(this.node, this.heard);
  private readonly path = allocateShorts(MAX_PATH_HOPS, NONE);
  private digest = 0;
  private owesProbe = false;

  override hear(length: number, _addressed: boolean): boolean {
    this.map.note(length);
    return true;
  }

  override act(): number {
    if (this.owesProbe) this.probe();
    else this.sendData();
    return SMEAR_GAP_MS;
  }

  private sendData(): void {
    const node = this.node;
    const near = this.heard.member();
    const hops = this.map.wayTo(near, this.path);
    this.path[hops] = this.map.beside(near);
    if (hops === 0 || this.path[hops] === NONE) return;
    const end = this.dialect.pinned(node.id, this.heard.absentee(), this.path, hops + 1);
    if (end === 0) return;
    this.digest = node.keys.digest(Label.Digest, 0, node.txBuffer, DATA_ORIGIN_AT, end);
    this.pass(node.txBuffer, end, this.path[0]);
    this.owesProbe = true;
  }

  private probe(): void {
    const txBuffer = this.node.txBuffer;
    writeHead(txBuffer, MessageType.Probe, 0);
    write16(txBuffer, RECEIPT_FROM_AT, this.node.id);
    write16(txBuffer, RECEIPT_TO_AT, 0);
    write32(txBuffer, DIGEST_AT, this.digest);
    txBuffer[HOP_LIMIT_AT] = 1;
    this.pass(txBuffer, PROBE_END, this.path[0]);
    this.owesProbe = false;
  }
}
