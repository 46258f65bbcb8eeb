/** Works out a result from what the boards report, with the simulator's own judges of deliveries and trust. */
import { NONE } from '../../../src/core/node-id.js';
import { Trust } from '../../../src/core/outcomes.js';
import { MICROS_PER_SECOND } from '../../../src/sim/event-loop.js';
import type { EventLoop } from '../../../src/sim/event-loop.js';
import { DeliveryJudge, ratio } from '../../../src/sim/judges/deliveries.js';
import { Roster } from '../../../src/sim/judges/roster.js';
import type { View, Watched } from '../../../src/sim/judges/roster.js';
import { TrustJudge } from '../../../src/sim/judges/trust.js';
import type { Result } from '../../../src/sim/result.js';
import { nodeCount } from '../../../src/sim/scenario.js';
import type { Scenario } from '../../../src/sim/scenario.js';
import type { Counts } from './station.js';

/** These need every frame as its receivers saw it, or every board's routes at one instant. */
const UNSEEN = {
  attackFrames: null,
  attackFramesRelayed: null,
  mostRelaysPerAttackFrame: null,
  forgedAccepted: null,
  forgedReceipts: null,
  loops: null,
  frameLoops: null,
  drops: null,
};

export type Measurement = Omit<Result, keyof typeof UNSEEN> & typeof UNSEEN;

/** An honest node lowered its trust in an attacker. Nodes go by their numbers in the scenario. */
export interface Downgrade {
  readonly atSeconds: number;
  readonly node: number;
  readonly by: number;
  readonly trust: Trust;
}

/** A board shows the levels that it has reported, and no routes. */
function watch(levels: ReadonlyMap<number, Trust>): Watched {
  const none = (): number => NONE;
  const trust = (neighbour: number): Trust => levels.get(neighbour) ?? Trust.Normal;
  const endpoint: View = { nextHop: none, hopCount: none, sequence: none, trust };
  return { endpoint, nowMs: (): number => 0 };
}

export class Observer {
  readonly roster: Roster;
  readonly deliveries: DeliveryJudge;
  /** The first time that each node put each attacker at each level. */
  readonly downgrades: Downgrade[] = [];
  /** Frames that the boards had no time to report in full. */
  skippedFrames: number = 0;
  private readonly levels: Map<number, Trust>[];
  private readonly trust: TrustJudge;
  private routingFrames: number = 0;
  private routingBytes: number = 0;

  constructor(
    private readonly loop: EventLoop,
    private readonly scenario: Scenario,
  ) {
    this.levels = Array.from({ length: nodeCount(scenario.layout) }, (): Map<number, Trust> => new Map());
    this.roster = new Roster(this.levels.length, scenario.attackers, this.levels.map(watch));
    this.deliveries = new DeliveryJudge(loop, this.roster, scenario.flows);
    this.trust = new TrustJudge(loop, this.roster);
  }

  private get nowSeconds(): number {
    return this.loop.nowMicros / MICROS_PER_SECOND;
  }

  trusted(by: number, node: number, trust: Trust): void {
    const before = this.levels[by].get(node) ?? Trust.Normal;
    this.levels[by].set(node, trust);
    this.trust.check(by, node);
    if (trust >= before || !this.roster.isHonest(by) || this.roster.isHonest(node) || this.roster.revoked.has(node))
      return;
    const isSame = (known: Downgrade): boolean => known.by === by && known.node === node && known.trust === trust;
    if (!this.downgrades.some(isSame)) this.downgrades.push({ atSeconds: this.nowSeconds, node, by, trust });
  }

  /** What a board's tap counted between two readings. */
  counted(node: number, before: Counts, after: Counts): void {
    this.skippedFrames += after.skipped - before.skipped;
    if (!this.roster.isHonest(node)) return;
    this.routingFrames += after.frames - before.frames;
    this.routingBytes += after.bytes - before.bytes;
  }

  switchedOff(node: number): void {
    this.levels[node].clear();
    this.trust.switchedOff(node);
  }

  result(): Measurement {
    const { stack, seed } = this.scenario;
    return {
      version: 1,
      stack,
      seed,
      nodes: this.roster.nodes,
      seconds: this.nowSeconds,
      ...this.deliveries.figures(),
      routingFrames: this.routingFrames,
      routingBytes: this.routingBytes,
      routingOverhead: ratio(this.routingBytes, this.deliveries.deliveredBytes),
      honestBlocked: this.trust.honestBlocked,
      detectionMs: this.trust.detectionMs,
      ...UNSEEN,
    };
  }
}
