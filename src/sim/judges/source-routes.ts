/** Judges the routes that honest nodes put on their packets, against the links that frames have really crossed. */
import { Packet } from '../../baselines/dsr/packet.js';
import type { Frame } from '../radio/frame.js';
import { isData } from './reading.js';
import { pairKey } from './roster.js';
import type { Roster } from './roster.js';

export class SourceRouteJudge {
  /** Each route with an invented link that an honest node has chosen. */
  readonly forged = new Set<string>();
  /** Data frames of honest nodes whose route does not read as a path, which is one that has no node twice. */
  loops = 0;
  private readonly links = new Set<number>();
  private readonly packet: Packet;

  constructor(
    private readonly roster: Roster,
    capacity: number,
  ) {
    this.packet = new Packet(capacity);
  }

  /** A frame of `from` has reached `to`, directly or through a wormhole. */
  crossed(from: number, to: number): void {
    this.links.add(pairKey(Math.min(from, to), Math.max(from, to)));
  }

  aired(frame: Frame): void {
    const { packet } = this;
    if (!this.roster.isHonest(frame.transmitter) || !isData(frame)) return;
    if (!packet.read(frame.bytes, frame.length)) this.loops++;
    else if (packet.position === 1 && this.roster.attacker(packet.destination) === undefined) {
      const ids = Array.from({ length: packet.route.count }, (_: unknown, i: number): number => packet.route.ids[i]);
      if (ids.some((id: number, i: number): boolean => i > 0 && !this.isLink(ids[i - 1], id)))
        this.forged.add(ids.join());
    }
  }

  /** Two attackers may have a link of their own. */
  private isLink(a: number, b: number): boolean {
    const isPrivate = this.roster.attacker(a) !== undefined && this.roster.attacker(b) !== undefined;
    return isPrivate || this.links.has(pairKey(Math.min(a, b), Math.max(a, b)));
  }
}
