import { SECOND_MS } from '../core/limits.js';
import { NONE } from '../core/node-id.js';
import type { NodeState } from '../core/node-state.js';
import { DATA_DESTINATION_AT, DATA_ORIGIN_AT } from '../core/wire/data.js';
import type { Bytes } from '../platform/contract.js';
import { read16 } from '../platform/memory.js';
import type { Orders } from './contract.js';
import type { Dialect } from './dialects/dialect.js';
import { isData } from './rogue/hearsay.js';
import type { Hearsay } from './rogue/hearsay.js';
import type { Kit } from './rogue/kit.js';
import type { Voice } from './rogue/voice.js';

/** The hooks of a rogue node, which are called only between `start` and `stop`. As they stand here, they are honest. */
export abstract class Attack {
  protected readonly node: NodeState;
  protected readonly orders: Orders;
  protected readonly heard: Hearsay;
  protected readonly dialect: Dialect;
  protected readonly voice: Voice;

  constructor(protected readonly kit: Kit) {
    this.node = kit.stack.node;
    this.orders = kit.heard.orders;
    this.heard = kit.heard;
    this.dialect = kit.dialect;
    this.voice = kit.voice;
  }

  /** Whether its frames answer others', and so come in bursts. */
  bursts(): boolean {
    return true;
  }

  /** The radio is free and the rate allows a frame. Returns the pause before the next call, 0 for the full rate. */
  act(): number {
    return SECOND_MS;
  }

  /** Before the link, for each readable frame, overheard ones too. False keeps it from the link. */
  hear(_length: number, _addressed: boolean): boolean {
    return true;
  }

  /** After the link. False keeps the frame in hand from the guard and the router. */
  serve(): boolean {
    return true;
  }

  /** The guard and the router are done with the frame in hand. */
  served(): void {}

  /** The honest stack is sending a message. True keeps it from the radio, and the stack takes it for delivered. */
  intercept(_frame: Bytes, _end: number, _to: number): boolean {
    return false;
  }

  /** The frame in hand has come from the partner. */
  tunnelled(_length: number): void {}

  /** A neighbour did not acknowledge an attack frame in the rogue's own name. */
  failed(_hop: number): void {}

  /** Whether `frame` holds data that passes this node between two others. */
  protected isTransit(frame: Bytes): boolean {
    return (
      isData(frame) &&
      read16(frame, DATA_ORIGIN_AT) !== this.node.id &&
      read16(frame, DATA_DESTINATION_AT) !== this.node.id
    );
  }

  /** Whether the frame in hand is a request, a reply or data that this node could only pass on. */
  protected isForOthers(): boolean {
    const frame = this.node.frame;
    if (this.dialect.originatorOf(frame) !== NONE) return this.dialect.sought() !== this.node.id;
    return this.isTransit(frame) || this.dialect.isReplyForOthers();
  }
}

/** An attack that speaks unprompted, at an even pace. */
export abstract class SteadyAttack extends Attack {
  private turns = 0;

  override bursts(): boolean {
    return false;
  }

  /** Counts round from 0 to `kinds` - 1. */
  protected nextTurn(kinds: number): number {
    this.turns = (this.turns + 1) % kinds;
    return this.turns;
  }
}
