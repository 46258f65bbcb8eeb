/** Follows each copy of a message from radio to radio, whatever the route tables say. */
import { MessageType } from '../../core/wire/frame.js';
import type { EventLoop } from '../event-loop.js';
import { BROADCAST_ADDRESS } from '../radio/address.js';
import type { Frame } from '../radio/frame.js';
import { isData, isHello, messageName, originOf, typeOf } from './reading.js';
import { FRESH_MICROS, Recent } from './recent.js';
import type { Roster } from './roster.js';

/** One transmission of a copy, and those that led to it since an attacker or its origin last had it. */
interface Step {
  readonly node: number;
  readonly before: Step | undefined;
  /** If an attack's frame began the journey, how often honest nodes have relayed it. */
  readonly relays: { count: number } | undefined;
  /** Whether this node has passed the copy on. Its further tries, and a broadcast's further frames, are the same relay. */
  isPassed?: boolean;
}

export class JourneyJudge {
  /** The times that an honest node relayed a unicast data frame that it had relayed before, with no attacker between. */
  frameLoops = 0;
  mostRelaysPerAttackFrame = 0;
  /** By message, the step at which each node has its copy. */
  private readonly copies: Recent<Map<number, Step>>;
  /** By transmitter, the step of its current frame, and the copies of that frame's message. */
  private readonly current = new Map<number, [Step, Map<number, Step>]>();

  constructor(
    loop: EventLoop,
    private readonly roster: Roster,
  ) {
    this.copies = new Recent(loop, FRESH_MICROS);
  }

  aired(frame: Frame): void {
    const node = frame.transmitter;
    this.current.delete(node);
    // A HELLO is never relayed, and is the same from second to second.
    if (isHello(frame)) return;
    const name = messageName(frame);
    const copies = this.copies.get(name) ?? new Map<number, Step>();
    this.copies.set(name, copies);
    const isRelay = this.roster.isHonest(node) && !(isData(frame) && originOf(frame) === node);
    const held = isRelay ? copies.get(node) : undefined;
    this.current.set(node, [
      held ?? { node, before: undefined, relays: frame.marked ? { count: 0 } : undefined },
      copies,
    ]);
    if (held === undefined || held.isPassed) return;
    held.isPassed = true;
    if (held.relays !== undefined)
      this.mostRelaysPerAttackFrame = Math.max(this.mostRelaysPerAttackFrame, ++held.relays.count);
    if (!isData(frame)) return;
    let step = held.before;
    while (step !== undefined && step.node !== node) step = step.before;
    if (step !== undefined) this.frameLoops++;
  }

  received(node: number, frame: Frame): void {
    const [before, copies] = this.current.get(frame.transmitter) ?? [];
    const isUnicast = typeOf(frame) !== MessageType.Request && frame.destination !== BROADCAST_ADDRESS;
    // A node relays a flood once, whichever copies come later.
    if (before !== undefined && (isUnicast || !copies?.has(node)))
      copies?.set(node, { node, before, relays: before.relays });
  }
}
