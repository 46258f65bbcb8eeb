/** Builds the boards of a scenario: gives each its keys, and its stack or its attack. */
import type { Orders, Rogue } from '../../attacks/contract.js';
import { ATTACKS } from '../../attacks/index.js';
import type { AttackFactory } from '../../attacks/index.js';
import { BASELINES, rogueOn } from '../../baselines/index.js';
import type { Baseline } from '../../baselines/index.js';
import type { Endpoint } from '../../core/endpoint.js';
import { NONE } from '../../core/node-id.js';
import { NodeState } from '../../core/node-state.js';
import type { Profile } from '../../core/profile.js';
import { STACKS } from '../../core/stacks/index.js';
import type { StackFactory } from '../../core/stacks/index.js';
import { keyRow } from '../../keys/derive.js';
import type { Host } from '../../platform/contract.js';
import { seededBytes } from '../random.js';
import { nodeCount } from '../scenario.js';
import type { Attacker, Scenario } from '../scenario.js';
import { Board } from './board.js';
import type { Site } from './board.js';
import { equip, groupsOf } from './equipment.js';
import { RogueBoard } from './rogue-board.js';
import { WatchedKeyring } from './workload.js';

export interface FleetOptions {
  /** What honest nodes run, in place of the stack that the scenario names. */
  readonly stack?: StackFactory;
  /** What all nodes run, in place of the stack that the scenario names. */
  readonly baseline?: Baseline;
  /** Attacks by name, in place of the built-in ones. */
  readonly attacks?: Readonly<Record<string, AttackFactory>>;
  /** Called at each boot of an honest node, to stand between the node and its host in either direction. */
  readonly wrap?: (id: number, host: Host, boot: (host: Host) => Endpoint, nowMs: number) => Endpoint;
}

/** Every stack that a scenario can name: the core's, and then the baselines. */
export const STACK_NAMES: readonly string[] = [...Object.keys(STACKS), ...Object.keys(BASELINES)];

export function masterSecret(seed: number): Uint8Array {
  return seededBytes(seed, 'master secret');
}

export function lookUp<Value>(kind: string, table: Readonly<Record<string, Value>>, name: string): Value {
  if (Object.hasOwn(table, name)) return table[name];
  throw new RangeError(`There is no ${kind} "${name}". Choose one of: ${Object.keys(table).join(', ')}.`);
}

/** The one that it names, else the one that names it, else the next in a pairing of those with the same attack. */
function partnerOf(attacker: Attacker, attackers: readonly Attacker[]): number {
  if (attacker.partner !== undefined) return attacker.partner;
  const suitor = attackers.find((other: Attacker): boolean => other.partner === attacker.node);
  if (suitor !== undefined) return suitor.node;
  const alike = attackers.filter((other: Attacker): boolean => other.attack === attacker.attack);
  const partner = alike.at(alike.indexOf(attacker) ^ 1) ?? alike[0];
  return partner === attacker ? NONE : partner.node;
}

function ordersFor(attacker: Attacker, scenario: Scenario): Orders {
  return {
    insider: attacker.insider,
    perSecond: attacker.perSecond,
    target: attacker.target ?? NONE,
    partner: partnerOf(attacker, scenario.attackers),
    population: nodeCount(scenario.layout),
  };
}

/** The baseline that a run is about, if it is not one of the core's stacks. */
export function baselineOf(scenario: Scenario, options: FleetOptions): Baseline | undefined {
  return options.baseline ?? (Object.hasOwn(BASELINES, scenario.stack) ? BASELINES[scenario.stack] : undefined);
}

class BoardMaker {
  private readonly scenario: Scenario;
  private readonly baseline: Baseline | undefined;
  private readonly groups: ReadonlyMap<number, number>;

  constructor(
    private readonly site: Site,
    private readonly profile: Profile,
    private readonly options: FleetOptions,
  ) {
    this.scenario = site.scenario;
    this.baseline = baselineOf(site.scenario, options);
    this.groups = groupsOf(site.scenario);
  }

  honestBoard(id: number): Board {
    const { scenario, baseline, profile, options } = this;
    const stack: StackFactory =
      options.stack ??
      (baseline === undefined
        ? lookUp<StackFactory>('stack', STACKS, scenario.stack)
        : (_id: number, _profile: Profile, host: Host, nowMs: number): Endpoint =>
            baseline.node(new NodeState(id, profile, host, nowMs), host, equip(board, scenario, this.groups)));
    const keys = new WatchedKeyring(keyRow(masterSecret(scenario.seed), id));
    const board: Board = new Board(id, this.site, keys, (host: Host, nowMs: number): Endpoint => {
      const boot = (given: Host): Endpoint => stack(id, profile, given, nowMs);
      return options.wrap === undefined ? boot(host) : options.wrap(id, host, boot, nowMs);
    });
    return board;
  }

  rogueBoard(attacker: Attacker): RogueBoard {
    const { scenario, baseline, options } = this;
    const named = lookUp<AttackFactory>('attack', options.attacks ?? ATTACKS, attacker.attack);
    const master = attacker.insider ? masterSecret(scenario.seed) : seededBytes(scenario.seed, 'another master secret');
    const keys = new WatchedKeyring(keyRow(master, attacker.node));
    const board: RogueBoard = new RogueBoard(attacker, this.site, keys, (host: Host, nowMs: number): Rogue => {
      const attack =
        baseline === undefined || options.attacks !== undefined
          ? named
          : rogueOn(baseline, attacker.attack, equip(board, scenario, this.groups));
      return attack(scenario.stack, attacker.node, this.profile, host, board, ordersFor(attacker, scenario), nowMs);
    });
    return board;
  }
}

export function buildFleet(site: Site, profile: Profile, options: FleetOptions): Board[] {
  const { scenario } = site;
  const maker = new BoardMaker(site, profile, options);
  const rogues = new Map<number, RogueBoard>();
  for (const attacker of scenario.attackers) rogues.set(attacker.node, maker.rogueBoard(attacker));
  for (const attacker of scenario.attackers)
    (rogues.get(attacker.node) as RogueBoard).partner = rogues.get(partnerOf(attacker, scenario.attackers));
  return Array.from(
    { length: nodeCount(scenario.layout) },
    (_: unknown, id: number): Board => rogues.get(id) ?? maker.honestBoard(id),
  );
}
