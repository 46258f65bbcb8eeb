import { Attack } from '../../../attacks/attack.js';
import { BaselineType } from '../../wire.js';
import { CACHE_SLOTS } from '../cache.js';
import { writeBreak, writeHead } from '../packet.js';
import type { DsrDialect } from './dialect.js';

/**
 * `false-error`. It answers each packet that it overhears with an error that names the packet and a link of its route.
 * With the rest of its rate it sends errors blind, along the routes that it knows, about their own links.
 */
export class DsrFalseErrors extends Attack {
  private readonly dsr = this.dialect as DsrDialect;

  override hear(): boolean {
    const node = this.node;
    const data = this.dsr.packet;
    if (!this.isTransit(node.frame) || !data.read(node.frame, node.end) || data.position === 0) return true;
    if (!this.heard.isHonest(data.origin)) return true;
    const reporter = data.receiver();
    this.begin(data.route.ids[0], data.route.ids[0], data.route.ids[1], data.name(), reporter);
    this.dsr.draft.route.addBackwards(data.route, data.position - 1);
    this.voice.say(node.draft, this.dsr.leave(), node.sender, reporter);
    return true;
  }

  override act(): number {
    const node = this.node;
    const cache = this.dsr.stack.routes;
    const route = cache.chosen;
    if (!cache.load(node.entropy.below(CACHE_SLOTS)) || route.count < 3) return 0;
    // Each node on the way loses its routes over the link, and so does each that overhears.
    const index = 2 + node.entropy.below(route.count - 2);
    this.begin(route.last(), route.ids[index], route.ids[index - 1], node.entropy.below(65536), node.id);
    this.dsr.draft.route.addOnwards(route, 1);
    this.voice.say(node.draft, this.dsr.leave(), route.ids[1], node.id);
    return 0;
  }

  private begin(destination: number, from: number, to: number, packet: number, reporter: number): void {
    const draft = this.node.draft;
    writeHead(draft, BaselineType.DsrError, reporter, destination);
    this.dsr.draft.begin(draft, writeBreak(draft, from, to, packet), 0, reporter);
  }
}
