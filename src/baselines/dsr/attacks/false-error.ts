import { Attack } from '../../../attacks/attack.js';
import { HEARD_FLOWS } from '../../../attacks/limits.js';
import { NONE } from '../../../core/node-id.js';
import { allocateShorts, find } from '../../../platform/memory.js';
import { BaselineType } from '../../wire.js';
import { Choice } from '../cache.js';
import { BODY_AT, BREAK_BYTES, NUMBERS, writeBreak, writeHead } from '../packet.js';
import type { DsrDialect } from './dialect.js';

/**
 * `false-error`. It answers each packet that it overhears with an error that names the packet and the first link of its
 * route. With the rest of its rate it tells each source that it has heard of, blind, that all its links are broken.
 */
export class DsrFalseErrors extends Attack {
  private readonly dsr = this.dialect as DsrDialect;
  private readonly sources = allocateShorts(HEARD_FLOWS, NONE);
  private noted = 0;

  override hear(): boolean {
    const node = this.node;
    const packet = this.dsr.packet;
    const isData = this.isTransit(node.frame);
    if (!isData && this.dialect.originatorOf(node.frame) === NONE) return true;
    if (!packet.read(node.frame, node.end) || !this.heard.isHonest(packet.origin)) return true;
    if (find(this.sources, packet.origin, 0) === NONE) {
      this.sources[this.noted] = packet.origin;
      this.noted = (this.noted + 1) % HEARD_FLOWS;
    }
    if (!isData || packet.position === 0) return true;
    const source = packet.route.ids[0];
    this.begin(source, writeBreak(node.txBuffer, BODY_AT, source, packet.route.ids[1], packet.digest()));
    this.dsr.txPacket.route.addBackwards(packet.route, packet.position - 1);
    this.voice.say(node.txBuffer, this.dsr.leave(), node.sender, node.id);
    return true;
  }

  override act(): number {
    const node = this.node;
    const cache = this.dsr.stack.routes;
    const source = this.sources[node.entropy.below(HEARD_FLOWS)];
    if (source === NONE || !cache.choose(source, Choice.Any)) return 0;
    this.begin(source, this.listLinks(source));
    this.dsr.txPacket.route.addOnwards(cache.chosen, 1);
    this.voice.say(node.txBuffer, this.dsr.leave(), cache.chosen.ids[1], node.id);
    return 0;
  }

  /** Writes a break between `source` and each node that could be its neighbour, as far as they fit. */
  private listLinks(source: number): number {
    const node = this.node;
    const population = this.orders.population;
    const first = node.entropy.below(population);
    const room = BODY_AT + this.dsr.stack.router.payloadBytes - BREAK_BYTES;
    let end = BODY_AT;
    for (let i = 0; i < population && end <= room; i++) {
      const other = (first + i) % population;
      if (other !== source) end = writeBreak(node.txBuffer, end, source, other, node.entropy.below(NUMBERS));
    }
    return end;
  }

  private begin(source: number, bodyEnd: number): void {
    writeHead(this.node.txBuffer, BaselineType.DsrError, this.node.id, source);
    this.dsr.txPacket.begin(this.node.txBuffer, bodyEnd, 0, this.node.id);
  }
}
