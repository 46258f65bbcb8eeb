/** An attacker's board: a promiscuous radio that can forge its address, and a private link to a partner. */
import type { Rogue, RogueRadio } from '../../attacks/contract.js';
import { NONE } from '../../core/node-id.js';
import type { Bytes } from '../../platform/contract.js';
import { copy } from '../../platform/memory.js';
import { toMicros } from '../event-loop.js';
import { readAddress } from '../radio/address.js';
import { RateCap } from '../radio/rate-cap.js';
import type { Attacker } from '../scenario.js';
import { Board } from './board.js';
import type { Firmware, Site } from './board.js';
import type { WatchedKeyring } from './workload.js';

/** A wire or a directional link: quicker than any one hop of the mesh. */
const TUNNEL_MICROS = 200;

export class RogueBoard extends Board implements RogueRadio {
  partner: RogueBoard | undefined = undefined;
  private attacking = false;

  /** `firmware` must make a `Rogue`. */
  constructor(attacker: Attacker, site: Site, keys: WatchedKeyring, firmware: Firmware) {
    super(attacker.node, site, keys, firmware);
    // An attacker may bring a computer.
    this.workload = undefined;
    this.driver.station.promiscuous = true;
    this.driver.station.attackCap = new RateCap(attacker.perSecond);
    if (attacker.startSeconds >= attacker.stopSeconds) return;
    this.loop.at(toMicros(attacker.startSeconds), (): void => this.setAttacking(true));
    this.loop.at(toMicros(attacker.stopSeconds), (): void => this.setAttacking(false));
  }

  override switchOn(): void {
    if (this.endpoint !== undefined) return;
    this.driver.station.aliases.clear();
    super.switchOn();
    if (this.attacking) this.setAttacking(true);
  }

  markAttack(addresses: Bytes, at: number): void {
    this.driver.markAttack(at === NONE ? undefined : readAddress(addresses, at));
  }

  tunnel(frame: Bytes, length: number): void {
    const bytes = new Uint8Array(length);
    copy(bytes, 0, frame, 0, length);
    this.loop.at(this.loop.nowMicros + TUNNEL_MICROS, (): void => this.partner?.leaveTunnel(bytes));
  }

  listenAs(addresses: Bytes, at: number): void {
    this.driver.station.aliases.add(readAddress(addresses, at));
  }

  private leaveTunnel(bytes: Uint8Array): void {
    const rogue = this.endpoint as Rogue | undefined;
    if (rogue === undefined) return;
    copy(rogue.frame, 0, bytes, 0, bytes.length);
    this.judges.tunnelled(this.id);
    rogue.tunnelled(bytes.length, this.nowMs());
    this.afterCall();
  }

  private setAttacking(attacking: boolean): void {
    const rogue = this.endpoint as Rogue | undefined;
    this.attacking = attacking;
    if (attacking) rogue?.start(this.nowMs());
    else {
      rogue?.stop(this.nowMs());
      this.driver.station.aliases.clear();
    }
    this.afterCall();
  }
}
