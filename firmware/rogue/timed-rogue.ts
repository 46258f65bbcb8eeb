import type { Attack } from '../../src/attacks/attack.js';
import type { Kit } from '../../src/attacks/rogue/kit.js';
import { RogueNode } from '../../src/attacks/rogue/rogue-node.js';
import { SECOND_MS } from '../../src/core/limits.js';
import type { CommonDevice } from '../shared/device.js';
import type { RogueBoardRadio } from './radio.js';

/** A rogue that stops by itself. Every call that could send an attack frame first looks at the time. */
export class TimedRogue extends RogueNode {
  private stopAtMs = 0;

  constructor(
    kit: Kit,
    attack: Attack,
    private readonly radio: RogueBoardRadio,
    private readonly device: Pick<CommonDevice, 'print'>,
  ) {
    super(kit, attack);
  }

  startFor(seconds: number, nowMs: number): void {
    this.stopAtMs = (nowMs + seconds * SECOND_MS) | 0;
    this.device.print(`! rogue-started seconds=${seconds}`);
    this.start(nowMs);
    this.node.armTimer(this.stopAtMs);
  }

  /** Does nothing to a rogue that is idle. */
  stopFor(reason: string, nowMs: number): void {
    if (!this.attacking) return;
    this.stop(nowMs);
    this.device.print(`! rogue-stopped reason=${reason}`);
  }

  /** 0 once it is idle. */
  remainingMs(nowMs: number): number {
    this.expire(nowMs);
    return this.attacking ? (this.stopAtMs - nowMs) | 0 : 0;
  }

  override receive(length: number, nowMs: number): void {
    this.expire(nowMs);
    if (this.radio.overheard) this.overhear(length, nowMs);
    else super.receive(length, nowMs);
  }

  override sendResult(acknowledged: boolean, nowMs: number): void {
    this.expire(nowMs);
    super.sendResult(acknowledged, nowMs);
  }

  override tick(nowMs: number): void {
    this.expire(nowMs);
    super.tick(nowMs);
    if (this.attacking) this.node.armTimer(this.stopAtMs);
  }

  private expire(nowMs: number): void {
    if (this.attacking && ((this.stopAtMs - nowMs) | 0) <= 0) this.stopFor('time', nowMs);
  }
}
