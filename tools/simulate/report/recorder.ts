/** Records a run for the report's replay. It reads the air and the judges' views, and hands nothing to a node. */
import { Trust } from '../../../src/core/outcomes.js';
import { EventLoop, toMicros } from '../../../src/sim/event-loop.js';
import { isData } from '../../../src/sim/judges/reading.js';
import type { View } from '../../../src/sim/judges/roster.js';
import { Frame } from '../../../src/sim/radio/frame.js';
import { Mobility } from '../../../src/sim/radio/mobility.js';
import type { AirFrame } from '../../../src/sim/run.js';
import { nodeCount } from '../../../src/sim/scenario.js';
import type { Attacker, Scenario } from '../../../src/sim/scenario.js';
import type { Figures } from '../../cli/terminal/results.js';
import type { Moment, Pair } from './contract.js';

/** A run under way, in the simulator or on a bench. */
export interface Scene {
  readonly nowSeconds: number;
  /** Undefined while the node is off. */
  view(node: number): Pick<View, 'trust'> | undefined;
  result(): Figures;
}

/** As many as the simulator has steps. It bounds the size of a report, however long the run. */
const MOMENTS = 200;
/** For a layout of links. Any size will do. */
const RING_METRES = 500;

export class Recorder {
  readonly moments: Moment[] = [];
  private readonly nodes: number[];
  private readonly honest: number[];
  /** Movement depends on the seed alone, so a copy of it is the run's. */
  private readonly loop: EventLoop = new EventLoop();
  private readonly mobility: Mobility | undefined;
  private readonly hops: Map<number, Pair> = new Map();
  private readonly lastLists: Map<string, string> = new Map();
  private lastStep: number = 0;

  constructor(private readonly scenario: Scenario) {
    const { layout, seed, attackers } = scenario;
    this.nodes = [...Array(nodeCount(layout)).keys()];
    this.honest = this.nodes.filter(
      (node: number): boolean => !attackers.some((one: Attacker): boolean => one.node === node),
    );
    this.mobility = layout.kind === 'links' ? undefined : new Mobility(this.loop, layout, seed);
    const start = { atSeconds: 0, sent: 0, delivered: 0, delayMs: 0, routingBytes: 0 };
    this.moments.push({ ...start, ...this.changed({ points: this.points(0), off: [], trust: [], hops: [] }) });
  }

  /** Routes are taken from the data on the air, which is as true of a source route as of a table. */
  onFrame({ transmitter, receiver, attempt, attack, bytes }: AirFrame): void {
    if (attack || attempt > 1 || !(receiver in this.nodes)) return;
    const frame = new Frame(transmitter, bytes);
    frame.length = bytes.length;
    if (isData(frame)) this.hops.set(transmitter * this.nodes.length + receiver, [transmitter, receiver]);
  }

  /** May be called at any rate. */
  onStep(scene: Scene): void {
    const { nowSeconds } = scene;
    const step = Math.round((nowSeconds / this.scenario.seconds) * MOMENTS);
    if (step <= this.lastStep) return;
    this.lastStep = step;
    const { sent, delivered, meanDelayMs, routingBytes } = scene.result();
    const lists = this.changed({
      points: this.points(nowSeconds),
      off: this.nodes.filter((node: number): boolean => scene.view(node) === undefined),
      trust: this.lowered(scene),
      hops: [...this.hops.values()],
    });
    this.hops.clear();
    const delayMs = Math.round((meanDelayMs ?? 0) * delivered);
    this.moments.push({ atSeconds: nowSeconds, sent, delivered, delayMs, routingBytes, ...lists });
  }

  private changed<Lists extends object>(lists: Lists): Partial<Lists> {
    const entries = Object.entries(lists).filter(([name, list]: [string, unknown]): boolean => {
      const [before, now] = [this.lastLists.get(name), JSON.stringify(list)];
      this.lastLists.set(name, now);
      return now !== before;
    });
    return Object.fromEntries(entries) as Partial<Lists>;
  }

  private points(atSeconds: number): Pair[] {
    const { mobility, nodes } = this;
    const atMicros = toMicros(atSeconds);
    this.loop.runUntil(atMicros);
    const round = (metres: number): number => Math.round(metres * 10) / 10;
    return nodes.map((node: number): Pair => {
      if (mobility) return [round(mobility.x(node, atMicros)), round(mobility.y(node, atMicros))];
      const angle = (2 * Math.PI * node) / nodes.length;
      return [round(RING_METRES * Math.sin(angle)), round(RING_METRES * Math.cos(angle))];
    });
  }

  private lowered(scene: Scene): [number, number, number][] {
    const found: [number, number, number][] = [];
    for (const by of this.honest) {
      const view = scene.view(by);
      if (view === undefined) continue;
      for (const of of this.nodes)
        if (of !== by && view.trust(of) !== Trust.Normal) found.push([by, of, view.trust(of)]);
    }
    return found;
  }
}
