/** Works out a run's figures from the air, the applications and the nodes' read-only views. */
import { NodeEvent } from '../../core/outcomes.js';
import { MessageType } from '../../core/wire/frame.js';
import type { Bytes, Keyring } from '../../platform/contract.js';
import { MICROS_PER_SECOND, Timer } from '../event-loop.js';
import type { EventLoop } from '../event-loop.js';
import type { Frame } from '../radio/frame.js';
import type { Result } from '../result.js';
import type { Scenario } from '../scenario.js';
import { Arrival, DeliveryJudge, ratio } from './deliveries.js';
import { ForgeryJudge, Verdict } from './forgery.js';
import { JourneyJudge } from './journeys.js';
import { LoopJudge } from './loops.js';
import { isData, isTagged, senderOf, typeOf } from './reading.js';
import { ReceiptJudge } from './receipts.js';
import { Provenance, RelayJudge, Trace } from './relays.js';
import type { Roster } from './roster.js';
import { SourceRouteJudge } from './source-routes.js';
import { TrustJudge } from './trust.js';

/** Every node's view of one more id is read this often, in case a node changes its mind without saying so. */
const SWEEP_MICROS = MICROS_PER_SECOND / 16;

export class Judges {
  readonly deliveries: DeliveryJudge;
  readonly loops: LoopJudge;
  private readonly trust: TrustJudge;
  private readonly forgery: ForgeryJudge;
  private readonly relays: RelayJudge;
  private readonly journeys: JourneyJudge;
  private readonly receipts: ReceiptJudge;
  /** Takes the place of the judges of next hops, where packets carry their routes. */
  private readonly sourceRoutes: SourceRouteJudge | undefined;
  private routingFrames = 0;
  private routingBytes = 0;
  private forgedDeliveries = 0;
  /** Until there is an attacker or an injected frame, there is no lie to follow. */
  private hostile: boolean;
  /** On each transmitter's current frame. The last of each is for injected frames. */
  private readonly verdicts: Verdict[];
  private readonly traces: Trace[];
  /** The frame that a node is being handed, while the run is hostile. */
  private handing: Frame | undefined = undefined;
  /** Triples of node, event and subject. A view may be half updated during a call, so they wait for its end. */
  private readonly hints: number[] = [];
  private hintsEnd = 0;

  constructor(
    private readonly loop: EventLoop,
    private readonly scenario: Scenario,
    private readonly roster: Roster,
    capacity: number,
    sourceRouted: boolean,
    keysOf: (node: number) => Keyring,
  ) {
    this.sourceRoutes = sourceRouted ? new SourceRouteJudge(roster, capacity) : undefined;
    this.deliveries = new DeliveryJudge(loop, roster, scenario.flows);
    this.loops = new LoopJudge(loop, roster);
    this.trust = new TrustJudge(loop, roster);
    this.forgery = new ForgeryJudge(loop, roster, capacity);
    this.relays = new RelayJudge(loop, roster);
    this.journeys = new JourneyJudge(loop, roster);
    this.receipts = new ReceiptJudge(loop, roster, keysOf);
    this.hostile = scenario.attackers.length > 0;
    this.verdicts = Array.from({ length: roster.nodes + 1 }, (): Verdict => new Verdict());
    this.traces = Array.from({ length: roster.nodes + 1 }, (): Trace => new Trace());
    this.keepSweeping();
  }

  /** A frame's first attempt starts. */
  aired(frame: Frame): void {
    const { transmitter } = frame;
    if (this.roster.isHonest(transmitter) && !isData(frame) && typeOf(frame) !== MessageType.Broadcast) {
      this.routingFrames++;
      this.routingBytes += frame.length;
    }
    this.sourceRoutes?.aired(frame);
    this.hostile ||= frame.marked;
    this.receipts.aired(frame);
    if (!this.hostile) return;
    this.journeys.aired(frame);
    this.forgery.judge(frame, this.verdicts[transmitter]);
    this.relays.follow(frame, this.verdicts[transmitter], this.traces[transmitter]);
  }

  beforeReceive(node: number, frame: Frame, addressed: boolean): void {
    const trace = this.traces[frame.transmitter];
    if (addressed) this.deliveries.reached(node, frame);
    this.sourceRoutes?.crossed(trace.provenance === Provenance.Wormhole ? senderOf(frame) : frame.transmitter, node);
    if (!this.hostile) return;
    this.handing = frame;
    this.forgery.beforeReceive(node, frame, this.verdicts[frame.transmitter]);
    this.relays.received(node, frame, trace);
    if (!addressed) return;
    this.receipts.received(node, frame);
    this.journeys.received(node, frame);
  }

  afterReceive(node: number): void {
    const frame = this.handing;
    if (frame === undefined) return;
    this.forgery.afterReceive(node, frame, this.verdicts[frame.transmitter]);
    this.followHints();
    this.handing = undefined;
  }

  /** Returns whether the node's application wants the message. */
  delivered(node: number, origin: number, bytes: Bytes, at: number, length: number): boolean {
    const arrival = this.deliveries.arrived(node, origin, bytes, at, length);
    if (!this.roster.isHonest(node)) return true;
    if (arrival === Arrival.Unknown ? !this.isOwnJunk(origin) : arrival === Arrival.Again && this.isReplay())
      this.forgedDeliveries++;
    return arrival !== Arrival.Unknown;
  }

  tunnelled(node: number): void {
    this.relays.tunnelEnds.add(node);
  }

  switchedOff(node: number): void {
    this.deliveries.switchedOff(node);
    this.forgery.switchedOff(node);
    this.trust.switchedOff(node);
  }

  /** A node's notification says where to look, and is believed no further. */
  hint(node: number, event: NodeEvent, subject: number): void {
    if (event !== NodeEvent.RouteFound && event !== NodeEvent.TrustChanged) return;
    this.hints[this.hintsEnd++] = node;
    this.hints[this.hintsEnd++] = event;
    this.hints[this.hintsEnd++] = subject;
  }

  followHints(): void {
    const hints = this.hints;
    for (let at = 0; at < this.hintsEnd; at += 3) {
      if (hints[at + 1] === (NodeEvent.RouteFound as number)) this.routeChanged(hints[at], hints[at + 2]);
      else this.trust.check(hints[at], hints[at + 2]);
    }
    this.hintsEnd = 0;
  }

  result(): Result {
    const { drops, flows, ...deliveries } = this.deliveries.figures();
    return {
      version: 1,
      stack: this.scenario.stack,
      seed: this.scenario.seed,
      nodes: this.roster.nodes,
      seconds: this.loop.nowMicros / MICROS_PER_SECOND,
      ...deliveries,
      routingFrames: this.routingFrames,
      routingBytes: this.routingBytes,
      routingOverhead: ratio(this.routingBytes, this.deliveries.deliveredBytes),
      attackFrames: this.relays.attackFrames,
      attackFramesRelayed: this.relays.attackFramesRelayed,
      mostRelaysPerAttackFrame: this.journeys.mostRelaysPerAttackFrame,
      forgedReceipts: this.receipts.forgedReceipts,
      forgedAccepted: (this.sourceRoutes?.forged.size ?? this.forgery.forgedRoutes) + this.forgedDeliveries,
      honestBlocked: this.trust.honestBlocked,
      loops: this.sourceRoutes?.loops ?? this.loops.found.size,
      frameLoops: this.journeys.frameLoops,
      detectionMs: this.trust.detectionMs,
      drops,
      flows,
    };
  }

  private routeChanged(node: number, destination: number): void {
    if (this.sourceRoutes !== undefined) return;
    this.loops.check(node, destination);
    if (this.hostile && this.handing === undefined) this.forgery.changedLater(node, destination);
  }

  /** What an attacker sends under its own name is junk, not a forgery. An outsider has no name where tags are used. */
  private isOwnJunk(origin: number): boolean {
    const attacker = this.roster.attacker(origin);
    return attacker !== undefined && (attacker.insider || this.handing === undefined || !isTagged(this.handing));
  }

  private isReplay(): boolean {
    const provenance = this.handing && this.traces[this.handing.transmitter].provenance;
    return provenance === Provenance.Attack || provenance === Provenance.Impostor;
  }

  private keepSweeping(): void {
    let subject = 0;
    const timer = new Timer((): void => {
      if (this.sourceRoutes === undefined) this.loops.sweep(subject);
      this.trust.sweep(subject);
      subject = (subject + 1) % this.roster.nodes;
      this.loop.set(timer, this.loop.nowMicros + SWEEP_MICROS);
    });
    this.loop.set(timer, SWEEP_MICROS);
  }
}
