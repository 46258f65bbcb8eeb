/** Plays a scenario on boards, in real time. It is the same for virtual boards and for those on USB. */
import { setTimeout as sleep } from 'node:timers/promises';
import { FILTER_LAPSE_SECONDS } from '../../../firmware/shared/bench-limits.js';
import { DELETE_PERIOD_MS } from '../../../src/core/limits.js';
import { BROADCAST, NONE } from '../../../src/core/node-id.js';
import { EventLoop, MICROS_PER_MS, MICROS_PER_SECOND, toMicros } from '../../../src/sim/event-loop.js';
import { createTopology } from '../../../src/sim/radio/topology.js';
import type { Topology } from '../../../src/sim/radio/topology.js';
import type { Attacker, Flow, Scenario, ScenarioEvent } from '../../../src/sim/scenario.js';
import type { CapturedFrame } from '../../simulate/capture/packet.js';
import { count } from '../../input-error.js';
import type { Scene } from '../../simulate/report/recorder.js';
import { escapeText, fieldBytes } from '../serial/protocol.js';
import type { Fields, Item } from '../serial/protocol.js';
import { Observer } from './observer.js';
import type { Downgrade, Measurement } from './observer.js';
import { Player } from './player.js';
import { survey } from './station.js';
import type { Station } from './station.js';

const STEP_MS = 5;
/** How soon Ctrl-C is noticed before the run. */
const WAIT_STEP_MS = 500;
/** At 20 m/s a node moves 5 m in this time. */
const LINKS_MICROS = MICROS_PER_SECOND / 4;
/** Four renewals can be late before a filter lapses. */
const RENEWAL_MICROS = toMicros(FILTER_LAPSE_SECONDS / 5);
/** The simulator's reboot is as long. A board's own start comes on top. */
const REBOOT_MICROS = MICROS_PER_SECOND;

export interface RunOptions {
  /** Ends the run early. Its reason is an `Error`. */
  readonly signal: AbortSignal;
  /** Records that an id is revoked, and gives the console command that releases its secret. */
  revoke(id: number): Promise<string>;
  onProgress(fraction: number): void;
  /** Called as often as `onProgress`, with what the boards have reported anyway. */
  readonly onStep?: (scene: Scene) => void;
  /** Only with this do the boards report whole frames. */
  readonly onFrame?: (frame: CapturedFrame) => void;
}

export interface Outcome {
  readonly measurement: Measurement;
  readonly downgrades: readonly Downgrade[];
  readonly skippedFrames: number;
  /** What ended the run early. */
  readonly fault: Error | undefined;
}

export class BenchRun {
  private readonly loop: EventLoop = new EventLoop();
  private readonly observer: Observer;
  private readonly topology: Topology;
  private readonly players: Player[];
  private startedMs: number | undefined;
  private isOver: boolean = false;
  private fault: Error | undefined;

  /** `stations` are in the order of the scenario's nodes. */
  constructor(
    private readonly scenario: Scenario,
    private readonly stations: readonly Station[],
    private readonly options: RunOptions,
  ) {
    this.observer = new Observer(this.loop, scenario);
    this.topology = createTopology(this.loop, scenario.layout, scenario.radio, scenario.seed);
    this.players = stations.map(
      (station: Station, node: number): Player =>
        new Player(node, station, this.observer, options.onFrame !== undefined, this.fail.bind(this)),
    );
  }

  /** Whatever happens, every board that still answers is left with no attack and no filter. */
  async play(): Promise<Outcome> {
    try {
      await Promise.all(this.stations.map((station: Station): Promise<void> => station.restart()));
      const restartedMs = performance.now();
      await survey(this.stations);
      await this.outlastRebootWait(restartedMs);
      for (const [node, { console }] of this.stations.entries())
        console.onEvent((event: Item): void => this.hear(node, event), this.fail.bind(this));
      process.stderr.write(
        `Running for ${count(this.scenario.seconds)} s. Ctrl-C ends the run and keeps its result.\n`,
      );
      this.schedule();
      this.startedMs = performance.now();
      while (this.advance()) {
        this.options.onProgress(this.loop.nowMicros / toMicros(this.scenario.seconds));
        this.options.onStep?.(this.scene());
        await sleep(STEP_MS);
      }
    } finally {
      this.isOver = true;
      await Promise.all(this.players.map((player: Player): Promise<void> => player.release()));
    }
    const { downgrades, skippedFrames } = this.observer;
    return { measurement: this.observer.result(), downgrades, skippedFrames, fault: this.fault };
  }

  /**
   * The simulator's nodes start new, and a board has started before. Under every stack but `levee` it then routes
   * nothing for DELETE_PERIOD (RFC 3561 section 6.13), which would pass for an attack's harm. It is kept deaf meanwhile.
   */
  private async outlastRebootWait(restartedMs: number): Promise<void> {
    if (this.scenario.stack === 'levee') return;
    process.stderr.write(`Waiting ${DELETE_PERIOD_MS / 1000} s, as ${this.scenario.stack} does after a restart.\n`);
    while (performance.now() < restartedMs + DELETE_PERIOD_MS && !this.options.signal.aborted) {
      await sleep(WAIT_STEP_MS);
      await Promise.all(this.stations.map((station: Station): Promise<void> => station.setLinks([], [])));
    }
  }

  private scene(): Scene {
    const { observer, players } = this;
    return {
      nowSeconds: this.loop.nowMicros / MICROS_PER_SECOND,
      view: (node: number): ReturnType<Scene['view']> => (players[node].isOn ? observer.roster.view(node) : undefined),
      result: observer.result.bind(observer),
    };
  }

  private fail(error: unknown): void {
    this.fault ??= error as Error;
  }

  /** Brings the scenario's time up to the clock's. False once the run is over. */
  private advance(): boolean {
    if (this.isOver || this.startedMs === undefined) return false;
    if (this.options.signal.aborted) this.fail(this.options.signal.reason);
    if (this.fault !== undefined) return false;
    const endMicros = toMicros(this.scenario.seconds);
    this.loop.runUntil(Math.min(endMicros, Math.round((performance.now() - this.startedMs) * MICROS_PER_MS)));
    this.isOver = this.loop.nowMicros >= endMicros;
    return !this.isOver;
  }

  /** As in the simulator, an event takes effect before a message at the same instant. */
  private schedule(): void {
    const { events, attackers, flows } = this.scenario;
    for (const event of events) this.loop.at(toMicros(event.atSeconds), (): void => this.act(event));
    for (const player of this.players) this.loop.at(0, (): void => player.begin());
    this.repeat(LINKS_MICROS, (): void => this.imposeLayout());
    this.repeat(RENEWAL_MICROS, (): void => this.players.forEach((player: Player): void => player.renewLinks()));
    for (const attacker of attackers) this.scheduleAttack(attacker);
    flows.forEach((flow: Flow, index: number): void => this.scheduleMessage(flow, index, 0));
  }

  private repeat(intervalMicros: number, task: () => void, atMicros: number = 0): void {
    this.loop.at(atMicros, (): void => {
      task();
      this.repeat(intervalMicros, task, atMicros + intervalMicros);
    });
  }

  private imposeLayout(): void {
    const hearers = this.players.map(({ node, isOn }: Player): number[] => {
      const { nodes, pathLoss } = this.topology.reach(node, this.loop.nowMicros);
      const isRead = (hearer: number, at: number): boolean =>
        isOn && this.players[hearer].isOn && pathLoss[at] <= this.topology.readLoss;
      return nodes.filter(isRead);
    });
    for (const player of this.players) {
      const heard = (isMutual: boolean): Station[] =>
        this.stations.filter(
          (_: Station, other: number): boolean =>
            hearers[other].includes(player.node) && hearers[player.node].includes(other) === isMutual,
        );
      player.setLinks(heard(true), heard(false));
    }
  }

  private scheduleAttack({ node, perSecond, startSeconds, stopSeconds, target, partner }: Attacker): void {
    const endSeconds = Math.min(stopSeconds, this.scenario.seconds);
    if (startSeconds >= endSeconds) return;
    const population = Math.max(...this.stations.map((station: Station): number => station.id)) + 1;
    const idOf = (other: number | undefined): string =>
      other === undefined || other === node ? '-' : String(this.stations[other].id);
    const order = (): string => {
      const seconds = Math.max(1, Math.ceil(endSeconds - this.loop.nowMicros / MICROS_PER_SECOND));
      return `rogue start ${seconds} ${perSecond} ${population} ${idOf(target)} ${idOf(partner)}`;
    };
    this.loop.at(toMicros(startSeconds), (): void => this.players[node].startAttack(order));
    this.loop.at(toMicros(endSeconds), (): void => this.players[node].stopAttack());
  }

  private scheduleMessage(flow: Flow, index: number, sent: number): void {
    const atMicros = toMicros(flow.startSeconds + sent / flow.perSecond);
    if (atMicros >= toMicros(flow.stopSeconds)) return;
    this.loop.at(atMicros, (): void => {
      const { deliveries } = this.observer;
      const command = flow.reliable ? 'post' : 'send';
      this.players[flow.from].offer(
        `${command} ${this.stations[flow.to].id} ${escapeText(deliveries.nextPayload(index))}`,
      );
      deliveries.sent(index, true);
      this.scheduleMessage(flow, index, sent + 1);
    });
  }

  private act({ node, action }: ScenarioEvent): void {
    const player = this.players[node];
    if (action === 'revoke') return void this.revoke(node).catch(this.fail.bind(this));
    if (action === 'on') return player.switchOn();
    player.switchOff();
    if (action === 'reboot') player.switchOnAfter(this.loop, REBOOT_MICROS);
    this.imposeLayout();
  }

  /** As in the simulator, the lowest-numbered honest node that is on releases the secret. */
  private async revoke(node: number): Promise<void> {
    const { roster } = this.observer;
    const operator = this.players.find(
      (one: Player): boolean =>
        one.node !== node && one.isOn && roster.isHonest(one.node) && !roster.revoked.has(one.node),
    );
    // The other stacks have no revocation, and the id would be spent for nothing.
    if (operator === undefined || this.scenario.stack !== 'levee') return;
    roster.revoked.add(node);
    operator.offer(await this.options.revoke(this.stations[node].id));
  }

  private hear(node: number, { kind, fields }: Item): void {
    if (!this.advance()) return;
    const { isOn, station } = this.players[node];
    if (!isOn) return;
    const nodeIn = (name: string): number =>
      this.stations.findIndex(({ id }: Station): boolean => String(id) === fields.get(name));
    if (kind === 'message' && !fields.has('broadcast') && nodeIn('from') >= 0) {
      const data = fieldBytes(fields, 'data');
      this.observer.deliveries.arrived(node, nodeIn('from'), data, 0, data.length);
    } else if (kind === 'trust' && nodeIn('id') >= 0) {
      this.observer.trusted(node, nodeIn('id'), Number(fields.get('value')));
    } else if (kind === 'frame') this.capture(station, fields);
    else if (kind === 'hello') this.fail(new Error(`${station.name} restarted by itself. Check its power supply.`));
  }

  private capture({ id }: Station, fields: Fields): void {
    const to = fieldBytes(fields, 'to');
    const addressee = this.stations.find(({ address }: Station): boolean => address.equals(to));
    const receiver = addressee?.id ?? (to.every((byte: number): boolean => byte === 0xff) ? BROADCAST : NONE);
    const bytes = fieldBytes(fields, 'data');
    try {
      this.options.onFrame?.({ atMicros: this.loop.nowMicros, transmitter: id, receiver, attempt: 1, bytes });
    } catch (error) {
      this.fail(error);
    }
  }
}
