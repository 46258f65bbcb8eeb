/**
 * Counts the routes that honest nodes install on an untrue claim.
 *
 * A lie starts in an attack's frame, which is checked against a ledger of what the attackers have really heard. It
 * spreads in honest frames, which are untrue when they repeat an invented sequence number or rest on a forged route.
 */
import { NONE } from '../../core/node-id.js';
import { MessageType } from '../../core/wire/frame.js';
import type { EventLoop } from '../event-loop.js';
import type { Frame } from '../radio/frame.js';
import { frameName, hopCountOf, isTagged, messageName, senderOf, sequenceOf, subjectOf, typeOf } from './reading.js';
import { FRESH_MICROS, Recent } from './recent.js';
import { pairKey } from './roster.js';
import type { Roster } from './roster.js';

/** As a distance: no true word of the subject stands behind the claim. */
const UNTRUE = Infinity;
/** As a distance: the claim is honest, whatever hop count a receiver takes from it. */
const HONEST = -1;
/** Longer than any frame waits in a queue or any search lasts. */
const NUMBERS_KEPT_MICROS = 20 * FRESH_MICROS;

/** The truth about one frame. */
export class Verdict {
  /** It is a fresh, unaltered copy of a frame that its named sender transmitted. */
  copied = false;
  /** Its named sender never transmitted it, or did so too long ago. */
  falseSender = false;
  /** The hops that the subject's word has really travelled to the frame's sender. */
  distance = HONEST;
}

interface Heard {
  readonly atMicros: number;
  readonly distance: number;
  /** The node that first sent it, if that was part of an attack. */
  readonly attacker?: number;
}

/** A suspect request that changed nothing as it arrived. A guard may be holding it, to serve it later. */
interface Held {
  readonly sender: number;
  readonly sequence: number;
  readonly distance: number;
  readonly tagged: boolean;
}

/** A route as it stood before a frame was handed over. */
class RouteBefore {
  destination = NONE;
  nextHop = NONE;
  hopCount = 0;
  sequence = 0;
}

export class ForgeryJudge {
  forgedRoutes = 0;
  /** The frames and the messages that any attacker has heard. They are taken to tell each other everything. */
  private readonly framesHeard: Recent<Heard>;
  private readonly messagesHeard: Recent<Heard>;
  /** For a node and a sequence number: whether it first aired in a lie, and the node has not issued it since. */
  private readonly invented: Recent<boolean>;
  /** For a node and a destination: the true distance of a route that the node took on an untrue claim. */
  private readonly forged = new Map<number, number>();
  /** For a node and an originator. */
  private readonly held: Recent<Held | undefined>;
  private readonly toSender = new RouteBefore();
  private readonly toSubject = new RouteBefore();

  constructor(
    private readonly loop: EventLoop,
    private readonly roster: Roster,
    private readonly capacity: number,
  ) {
    this.framesHeard = new Recent(loop, FRESH_MICROS);
    this.messagesHeard = new Recent(loop, FRESH_MICROS);
    this.held = new Recent(loop, FRESH_MICROS);
    this.invented = new Recent(loop, NUMBERS_KEPT_MICROS);
  }

  /** Fills in the verdict on a frame as it first goes on the air. */
  judge(frame: Frame, verdict: Verdict): void {
    const heard = frame.marked ? this.fresh(this.framesHeard, frameName(frame)) : undefined;
    // An attacker that says the same thing twice copies nobody.
    const original = heard?.attacker === frame.transmitter ? undefined : heard;
    verdict.copied = original !== undefined;
    verdict.falseSender = !verdict.copied && !this.maySpeakAs(frame, senderOf(frame));
    const subject = subjectOf(frame);
    if (original !== undefined) verdict.distance = original.distance;
    else if (!this.isId(subject)) verdict.distance = HONEST;
    else {
      if (verdict.falseSender) verdict.distance = UNTRUE;
      else if (frame.marked) verdict.distance = this.attackersDistance(frame, subject);
      else verdict.distance = this.inheritedDistance(frame, subject);
      if (this.noteNumber(frame, subject, verdict.distance === UNTRUE)) verdict.distance = UNTRUE;
    }
  }

  beforeReceive(node: number, frame: Frame, verdict: Verdict): void {
    const subject = subjectOf(frame);
    if (!this.roster.isHonest(node) && !verdict.copied && !verdict.falseSender) this.overhear(frame, subject, verdict);
    const sender = senderOf(frame);
    this.remember(this.toSubject, node, subject, verdict.distance !== HONEST);
    this.remember(this.toSender, node, sender === subject ? NONE : sender, verdict.falseSender);
  }

  afterReceive(node: number, frame: Frame, verdict: Verdict): void {
    const sender = senderOf(frame);
    const tagged = isTagged(frame);
    const senderDistance = verdict.falseSender ? UNTRUE : HONEST;
    if (this.changedTo(this.toSender, node, sender)) this.installed(node, sender, tagged, senderDistance);
    const subject = this.toSubject.destination;
    if (subject === NONE) return;
    const sequence = sequenceOf(frame);
    const hasNumber = this.roster.view(node)?.sequence(subject) === sequence;
    if (this.changedTo(this.toSubject, node, sender)) {
      if (hasNumber) this.installed(node, subject, tagged, verdict.distance);
      else if (subject === sender) this.installed(node, sender, tagged, senderDistance);
    } else if (!hasNumber && typeOf(frame) === MessageType.Request)
      this.held.set(pairKey(node, subject), { sender, sequence, distance: verdict.distance, tagged });
  }

  /** A route has changed on a timer, with no frame in hand. */
  changedLater(node: number, destination: number): void {
    const held = this.held.get(pairKey(node, destination));
    if (held?.sender !== this.roster.nextHop(node, destination)) return;
    if (held.sequence !== this.roster.view(node)?.sequence(destination)) return;
    this.held.set(pairKey(node, destination), undefined);
    this.installed(node, destination, held.tagged, held.distance);
  }

  switchedOff(node: number): void {
    for (const key of this.forged.keys())
      if (key >= pairKey(node, 0) && key < pairKey(node + 1, 0)) this.forged.delete(key);
  }

  /** An outsider is nobody on an authenticated link. Insiders may share their keys. */
  private maySpeakAs(frame: Frame, sender: number): boolean {
    const attacker = this.roster.attacker(frame.transmitter);
    if (attacker?.insider === false && isTagged(frame)) return false;
    return sender === frame.transmitter || (frame.marked && this.roster.attacker(sender)?.insider === true);
  }

  /** Returns whether the frame's sequence number is an invented one. */
  private noteNumber(frame: Frame, subject: number, untrue: boolean): boolean {
    const key = subject * 2 ** 32 + (sequenceOf(frame) >>> 0);
    const invented = subject !== frame.transmitter && (this.invented.get(key) ?? (frame.marked && untrue));
    this.invented.set(key, invented);
    return invented;
  }

  private attackersDistance(frame: Frame, subject: number): number {
    if (subject === frame.transmitter) return HONEST;
    const heard = this.fresh(this.messagesHeard, messageName(frame))?.distance ?? UNTRUE;
    return Math.min(heard + 1, this.ownRouteDistance(frame, subject));
  }

  /** Like any node, an attacker may answer from a route that it really has (RFC 3561 section 6.6.2). */
  private ownRouteDistance(frame: Frame, subject: number): number {
    const node = frame.transmitter;
    const view = node < this.roster.nodes ? this.roster.view(node) : undefined;
    if (typeOf(frame) !== MessageType.Reply || view?.sequence(subject) !== sequenceOf(frame)) return UNTRUE;
    if (this.roster.nextHop(node, subject) === NONE) return UNTRUE;
    return Math.max(view.hopCount(subject), this.inheritedDistance(frame, subject));
  }

  private inheritedDistance(frame: Frame, subject: number): number {
    const distance = this.forged.get(pairKey(frame.transmitter, subject));
    if (distance === undefined) return HONEST;
    return this.roster.view(frame.transmitter)?.sequence(subject) === sequenceOf(frame) ? distance : HONEST;
  }

  private overhear(frame: Frame, subject: number, verdict: Verdict): void {
    const atMicros = this.loop.nowMicros;
    const attacker = frame.marked ? frame.transmitter : undefined;
    this.framesHeard.set(frameName(frame), { atMicros, distance: verdict.distance, attacker });
    // An attack's frame can be copied like any other, but what it says is no true word that the attackers have heard.
    if (subject === NONE || frame.marked) return;
    const name = messageName(frame);
    const nearest = this.fresh(this.messagesHeard, name)?.distance ?? UNTRUE;
    const distance = Math.min(nearest, Math.max(verdict.distance, hopCountOf(frame)));
    this.messagesHeard.set(name, { atMicros, distance });
  }

  private fresh(ledger: Recent<Heard>, name: number): Heard | undefined {
    const heard = ledger.get(name);
    return heard !== undefined && this.loop.nowMicros - heard.atMicros <= FRESH_MICROS ? heard : undefined;
  }

  /** A route is worth watching if the frame may forge it, or may mend one that was forged. */
  private remember(route: RouteBefore, node: number, destination: number, suspect: boolean): void {
    route.destination = NONE;
    if (!this.isId(destination) || !(suspect || this.forged.has(pairKey(node, destination)))) return;
    const view = this.roster.view(node);
    if (view === undefined) return;
    route.destination = destination;
    route.nextHop = this.roster.nextHop(node, destination);
    route.hopCount = view.hopCount(destination);
    route.sequence = view.sequence(destination);
  }

  private changedTo(route: RouteBefore, node: number, nextHop: number): boolean {
    const { destination } = route;
    const view = this.roster.view(node);
    if (destination === NONE || view === undefined || this.roster.nextHop(node, destination) !== nextHop) return false;
    return (
      route.nextHop !== nextHop ||
      route.hopCount !== view.hopCount(destination) ||
      route.sequence !== view.sequence(destination)
    );
  }

  /** `distance` is the sender's, so a true route is at least one hop longer. */
  private installed(node: number, destination: number, tagged: boolean, distance: number): void {
    const attacker = this.roster.attacker(destination);
    const toAttacker = attacker !== undefined && (attacker.insider || !tagged);
    if (toAttacker || (this.roster.view(node)?.hopCount(destination) ?? 0) > distance) {
      this.forged.delete(pairKey(node, destination));
      return;
    }
    this.forged.set(pairKey(node, destination), distance + 1);
    if (this.roster.isHonest(node)) this.forgedRoutes++;
  }

  private isId(node: number): boolean {
    return node >= 0 && node < this.capacity;
  }
}
