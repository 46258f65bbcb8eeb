/** Follows an attack's messages from hop to hop, to count the honest transmissions that carry them on. */
import { MessageType } from '../../core/wire/frame.js';
import type { EventLoop } from '../event-loop.js';
import type { Frame } from '../radio/frame.js';
import type { Verdict } from './forgery.js';
import { isRequest, messageName, senderOf, subjectOf, typeOf } from './reading.js';
import { FRESH_MICROS, Recent } from './recent.js';
import type { Roster } from './roster.js';

/** Where a copy of a message has been. */
export enum Provenance {
  Honest,
  /** An attacker carried it through a wormhole, fresh and unaltered. */
  Wormhole,
  Attack,
  /** An attack's frame under a false name, which gives way to an honest copy since a node may have refused it. */
  Impostor,
}

export class Trace {
  provenance = Provenance.Honest;
  /** The copy that each node holds of the frame's message. */
  copies = new Map<number, Provenance>();
}

export class RelayJudge {
  attackFrames = 0;
  attackFramesRelayed = 0;
  /** The attackers that a tunnel has brought something to. */
  readonly tunnelEnds = new Set<number>();
  private readonly messages: Recent<Map<number, Provenance>>;

  constructor(
    loop: EventLoop,
    private readonly roster: Roster,
  ) {
    this.messages = new Recent(loop, FRESH_MICROS);
  }

  /** Fills in the trace of a frame as it first goes on the air. */
  follow(frame: Frame, verdict: Verdict, trace: Trace): void {
    const name = messageName(frame);
    trace.copies = this.messages.get(name) ?? new Map<number, Provenance>();
    this.messages.set(name, trace.copies);
    if (frame.marked) {
      this.attackFrames++;
      if (verdict.copied && this.tunnelEnds.has(frame.transmitter)) trace.provenance = Provenance.Wormhole;
      else trace.provenance = verdict.falseSender ? Provenance.Impostor : Provenance.Attack;
      return;
    }
    // A node that speaks of itself relays nothing, even if an attacker has played its words back to it.
    const own = subjectOf(frame) === senderOf(frame) || typeOf(frame) === MessageType.ReplyAck;
    const held = own ? Provenance.Honest : (trace.copies.get(frame.transmitter) ?? Provenance.Honest);
    trace.provenance = held === Provenance.Impostor ? Provenance.Attack : held;
    if (held !== Provenance.Honest && this.roster.isHonest(frame.transmitter)) this.attackFramesRelayed++;
  }

  /** A node relays the first copy of a request, and every copy of anything else. */
  received(node: number, frame: Frame, trace: Trace): void {
    const held = isRequest(frame) ? trace.copies.get(node) : undefined;
    if (held === undefined || held === Provenance.Impostor) trace.copies.set(node, trace.provenance);
  }
}
