/** Builds the boards of a scenario: gives each its keys, and its stack or its attack. */
import type { Orders, Rogue } from '../../attacks/contract.js';
import { ATTACKS } from '../../attacks/index.js';
import type { AttackFactory } from '../../attacks/index.js';
import type { Endpoint } from '../../core/endpoint.js';
import { NONE } from '../../core/node-id.js';
import type { Profile } from '../../core/profile.js';
import { STACKS } from '../../core/stacks/index.js';
import type { StackFactory } from '../../core/stacks/index.js';
import { keyRow } from '../../keys/derive.js';
import type { Host } from '../../platform/contract.js';
import { HostKeyring } from '../../platform/keyring.js';
import { seededBytes } from '../random.js';
import { nodeCount } from '../scenario.js';
import type { Attacker, Scenario } from '../scenario.js';
import { Board } from './board.js';
import type { Firmware, Site } from './board.js';
import { RogueBoard } from './rogue-board.js';

export interface FleetOptions {
  /** What honest nodes run, in place of the stack that the scenario names. */
  readonly stack?: StackFactory;
  /** Attacks by name, in place of the built-in ones. */
  readonly attacks?: Readonly<Record<string, AttackFactory>>;
  /** Called at each boot of an honest node, to stand between the node and its host in either direction. */
  readonly wrap?: (id: number, host: Host, boot: (host: Host) => Endpoint, nowMs: number) => Endpoint;
}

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

function honestFirmware(id: number, profile: Profile, scenario: Scenario, options: FleetOptions): Firmware {
  const stack = options.stack ?? lookUp<StackFactory>('stack', STACKS, scenario.stack);
  return (host: Host, nowMs: number): Endpoint => {
    const boot = (given: Host): Endpoint => stack(id, profile, given, nowMs);
    return options.wrap === undefined ? boot(host) : options.wrap(id, host, boot, nowMs);
  };
}

function rogueBoard(attacker: Attacker, site: Site, profile: Profile, options: FleetOptions): RogueBoard {
  const { scenario } = site;
  const attack = lookUp<AttackFactory>('attack', options.attacks ?? ATTACKS, attacker.attack);
  const master = attacker.insider ? masterSecret(scenario.seed) : seededBytes(scenario.seed, 'another master secret');
  const orders = ordersFor(attacker, scenario);
  const board: RogueBoard = new RogueBoard(
    attacker,
    site,
    new HostKeyring(keyRow(master, attacker.node)),
    (host: Host, nowMs: number): Rogue => attack(scenario.stack, attacker.node, profile, host, board, orders, nowMs),
  );
  return board;
}

export function buildFleet(site: Site, profile: Profile, options: FleetOptions): Board[] {
  const { scenario } = site;
  const rogues = new Map<number, RogueBoard>();
  for (const attacker of scenario.attackers) rogues.set(attacker.node, rogueBoard(attacker, site, profile, options));
  for (const attacker of scenario.attackers)
    (rogues.get(attacker.node) as RogueBoard).partner = rogues.get(partnerOf(attacker, scenario.attackers));
  const master = masterSecret(scenario.seed);
  return Array.from(
    { length: nodeCount(scenario.layout) },
    (_: unknown, id: number): Board =>
      rogues.get(id) ??
      new Board(id, site, new HostKeyring(keyRow(master, id)), honestFirmware(id, profile, scenario, options)),
  );
}
