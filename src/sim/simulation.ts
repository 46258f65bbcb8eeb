/** A simulated mesh that its caller steps through time, and may interfere with between steps. */
import type { App } from '../api/contract.js';
import type { Endpoint } from '../core/endpoint.js';
import { SendOption, SendResult } from '../core/outcomes.js';
import type { Delivery } from '../core/outcomes.js';
import type { Profile } from '../core/profile.js';
import { keyRow, revocationSecret } from '../keys/derive.js';
import { HostKeyring } from '../platform/keyring.js';
import { AppWatch } from './board/app-watch.js';
import type { Board } from './board/board.js';
import type { Damage } from './board/flash.js';
import { baselineOf, buildFleet, lookUp, masterSecret } from './board/fleet.js';
import type { FleetOptions } from './board/fleet.js';
import type { Pins } from './board/pins.js';
import { EventLoop, MICROS_PER_SECOND, Timer, toMicros } from './event-loop.js';
import { Judges } from './judges/judges.js';
import type { RoutingLoop } from './judges/loops.js';
import { Roster } from './judges/roster.js';
import type { View } from './judges/roster.js';
import { CPUS, RADIO_PRESETS } from './presets.js';
import type { Cpu } from './presets.js';
import { addressee } from './radio/address.js';
import type { RadioFaults } from './radio/driver.js';
import { Frame } from './radio/frame.js';
import { Medium } from './radio/medium.js';
import { Partition } from './radio/partition.js';
import type { Air } from './radio/station.js';
import { createTopology } from './radio/topology.js';
import { Random } from './random.js';
import type { Result } from './result.js';
import { nodeCount } from './scenario.js';
import type { Flow, Scenario, ScenarioEvent } from './scenario.js';

/** One attempt to send a frame. The radio's own ACKs are not reported. */
export interface AirFrame {
  readonly atMicros: number;
  /** The node whose radio sent it, whatever the frame says. */
  readonly transmitter: number;
  /** A node id, `BROADCAST`, or `NONE` for an address that no node has. */
  readonly receiver: number;
  /** From 1. */
  readonly attempt: number;
  /** The source MAC address, as a 48-bit number. */
  readonly source: number;
  /** Whether it is part of an attack. */
  readonly attack: boolean;
  /** A copy, which the caller may keep. */
  readonly bytes: Uint8Array;
}

export interface SimulationOptions extends FleetOptions {
  /** In place of the one that the scenario names. */
  readonly cpu?: Cpu;
  readonly onFrame?: (frame: AirFrame) => void;
  /** Told of everything that reaches an application. It may call `send`. */
  readonly onDeliver?: (node: number, origin: number, payload: Uint8Array, how: Delivery) => void;
}

export class Simulation {
  readonly nodes: number;
  readonly profile: Profile;
  private readonly loop = new EventLoop();
  private readonly boards: Board[] = [];
  private readonly apps = new AppWatch();
  private readonly roster: Roster;
  private readonly judges: Judges;
  private readonly topology: Partition;

  constructor(
    private readonly scenario: Scenario,
    private readonly options: SimulationOptions = {},
  ) {
    const { loop } = this;
    const { seed, radio, layout } = scenario;
    const preset = lookUp('radio preset', RADIO_PRESETS, radio.preset);
    this.nodes = nodeCount(layout);
    const cpu = options.cpu ?? lookUp('cpu', CPUS, scenario.cpu);
    this.profile = { ...cpu.tables(this.nodes), ...preset };
    this.roster = new Roster(this.nodes, scenario.attackers, this.boards);
    const sourceRouted = baselineOf(scenario, options)?.sourceRouted ?? false;
    const keysOf = (node: number): HostKeyring => new HostKeyring(keyRow(masterSecret(seed), node));
    this.judges = new Judges(loop, scenario, this.roster, this.profile.capacity, sourceRouted, keysOf);
    this.topology = new Partition(createTopology(loop, layout, radio, seed));
    const air: Air = {
      loop,
      preset,
      medium: new Medium(this.nodes, this.topology, radio.loss, new Random(seed, 'air')),
      stations: [],
      faultRandom: new Random(seed, 'faults'),
      onAir: (frame: Frame): void => this.onAir(frame),
    };
    // Events are set first, so that one takes effect before a boot or a message at the same instant.
    for (const event of scenario.events) loop.at(toMicros(event.atSeconds), (): void => this.act(event));
    const site = { scenario, air, cpu, judges: this.judges, onDeliver: options.onDeliver, apps: this.apps };
    for (const board of buildFleet(site, this.profile, options)) this.boards.push(board);
    scenario.flows.forEach((flow: Flow, index: number): void => this.startFlow(flow, index));
  }

  get nowSeconds(): number {
    return this.loop.nowMicros / MICROS_PER_SECOND;
  }

  /** Runs everything that happens before `seconds`, which may lie past the scenario's end. */
  advanceTo(seconds: number): void {
    this.loop.runUntil(toMicros(seconds));
    this.apps.throwFault();
  }

  advanceBy(seconds: number): void {
    this.loop.runUntil(this.loop.nowMicros + toMicros(seconds));
    this.apps.throwFault();
  }

  /** Starts `app` on a node now, and again at each of its boots. The first thing that it throws in a step ends the step's call. */
  install(node: number, app: App): void {
    this.board(node).install(app);
    this.apps.throwFault();
  }

  /** As `advanceBy`, but the promises of applications go on at the simulated time at which they are resolved. */
  async advanceAsync(seconds: number): Promise<void> {
    const endMicros = this.loop.nowMicros + toMicros(seconds);
    await this.apps.settling((): boolean => this.loop.fireNext(endMicros));
    this.loop.runUntil(endMicros);
    this.apps.throwFault();
  }

  /** What the node's application has given to `console.log`, over all its boots. */
  logs(node: number): readonly string[] {
    return this.apps.logOf(node);
  }

  /** Sends a message from outside the flows, or to `BROADCAST`. It is judged like theirs, but is not counted in `sent` or `delivered`. */
  send(from: number, to: number, payload: Uint8Array, options: SendOption = SendOption.None): SendResult {
    return this.board(from).post(to, payload, options);
  }

  switchOff(node: number): void {
    this.board(node).switchOff();
  }

  switchOn(node: number): void {
    this.board(node).switchOn();
  }

  /** One second of silence, then a new node on the same flash. */
  reboot(node: number): void {
    this.board(node).reboot();
  }

  /** Releases the secret that revokes `node` at the lowest-numbered honest node that is on. False if none took it. */
  revoke(node: number): boolean {
    const operator = this.boards.find(
      (board: Board): boolean =>
        board.id !== node &&
        this.roster.isHonest(board.id) &&
        !this.roster.revoked.has(board.id) &&
        board.wake() !== undefined,
    );
    if (operator === undefined) return false;
    // The judges must know before the node acts on it.
    this.roster.revoked.add(node);
    const taken = operator.revoke(node, revocationSecret(masterSecret(this.scenario.seed), node));
    if (!taken) this.roster.revoked.delete(node);
    return taken;
  }

  /** No signal passes between the nodes of `side` and the rest, in place of any earlier partition. `[]` heals it. */
  partition(side: readonly number[]): void {
    this.topology.side = new Set(side.map((node: number): number => this.board(node).id));
  }

  /** Replaces the faults of a node's radio. `{}` mends it. */
  setRadioFaults(node: number, faults: Partial<RadioFaults>): void {
    this.board(node).driver.setFaults(faults);
  }

  /** The node loses power in the middle of its next flash write, and reboots. */
  cutPowerInNextWrite(node: number, damage: Damage): void {
    this.board(node).flash.nextDamage = damage;
  }

  /** Hands a node a frame from any MAC address, at once and unheard by others. It is judged as an attacker's. */
  inject(node: number, source: number, bytes: Uint8Array): void {
    if (bytes.length > this.profile.frameBytes)
      throw new RangeError(`This radio's frames hold ${this.profile.frameBytes} bytes, not ${bytes.length}.`);
    const board = this.board(node);
    const frame = new Frame(this.nodes, bytes);
    frame.length = bytes.length;
    frame.source = source;
    frame.marked = true;
    board.wake();
    this.judges.aired(frame);
    board.heard(frame, true);
  }

  /** The running node, for reading. Each boot makes a new one. */
  endpoint(node: number): Endpoint {
    const endpoint = this.board(node).wake();
    if (endpoint === undefined) throw new RangeError(`Node ${node} is off. Switch it on first.`);
    return endpoint;
  }

  /** Undefined while the node is off. Unlike `endpoint` it boots nothing, so looking cannot change a run. */
  view(node: number): View | undefined {
    return this.board(node).endpoint;
  }

  isOn(node: number): boolean {
    return this.board(node).wake() !== undefined;
  }

  /** What the node's own clock reads. */
  clockMs(node: number): number {
    return this.board(node).nowMs();
  }

  pins(node: number): Pins {
    return this.board(node).pins;
  }

  flashWrites(node: number): number {
    return this.board(node).flash.writes;
  }

  /** Each cycle that `Result.loops` counts. The same scenario and seed bring it back at the same time. */
  routingLoops(): RoutingLoop[] {
    return [...this.judges.loops.found.values()];
  }

  /** The figures so far. */
  result(): Result {
    return this.judges.result();
  }

  private board(node: number): Board {
    if (node in this.boards) return this.boards[node];
    throw new RangeError(`There is no node ${node}. Ids run from 0 to ${this.nodes - 1}.`);
  }

  private act({ node, action }: ScenarioEvent): void {
    if (action === 'off') this.switchOff(node);
    else if (action === 'on') this.switchOn(node);
    else if (action === 'reboot') this.reboot(node);
    else this.revoke(node);
  }

  private startFlow(flow: Flow, index: number): void {
    const { deliveries } = this.judges;
    const source = this.board(flow.from);
    let sent = 0;
    const setNext = (): void => {
      const atMicros = toMicros(flow.startSeconds + sent / flow.perSecond);
      if (atMicros < toMicros(flow.stopSeconds)) this.loop.set(timer, atMicros);
    };
    const timer = new Timer((): void => {
      const result = source.send(
        flow.to,
        deliveries.nextPayload(index),
        flow.reliable ? SendOption.Reliable : SendOption.None,
      );
      deliveries.sent(index, result === SendResult.Accepted);
      sent++;
      setNext();
    });
    setNext();
  }

  private onAir(frame: Frame): void {
    if (frame.attempt === 1) this.judges.aired(frame);
    this.options.onFrame?.({
      atMicros: this.loop.nowMicros,
      transmitter: frame.transmitter,
      receiver: addressee(frame.destination, this.nodes),
      attempt: frame.attempt,
      source: frame.source,
      attack: frame.marked,
      bytes: frame.content().slice(),
    });
  }
}
