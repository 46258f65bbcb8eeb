/** Draws a storm's mesh, traffic and attackers from its seed. */
import { MESSAGE_BYTES } from '../../../src/core/limits.js';
import type { Attacker, Flow, Layout, NodePair, Point, RadioSettings, Scenario } from '../../../src/sim/scenario.js';
import { allAttacks } from '../../../tools/simulate/matrix/matrix.js';
import { hears } from '../trials/random-mesh.js';
import { Dice } from './dice.js';
import { LEAST_HONEST_NODES, PROOF_SECONDS, SETTLE_SECONDS, SIEGE_SECONDS } from './limits.js';
import type { Form } from './limits.js';

export interface Plan {
  /** Its flows are in the order of `lasting`, then of `proof`. */
  readonly scenario: Scenario;
  /** They are connected without the attackers, so a lasting honest path joins any two. */
  readonly honest: readonly number[];
  /** Those that work both ways, the attackers' included. */
  readonly links: readonly NodePair[];
  /** Flows that run until the mesh has settled, and the same again from then on, which must lose nothing. */
  readonly lasting: readonly Flow[];
  readonly proof: readonly Flow[];
  readonly faultsEndSeconds: number;
  readonly attacksEndSeconds: number;
}

/** Loss is left to the radios' faults, which end. */
const RADIO: RadioSettings = { preset: 'espnow', rangeMetres: 250, senseMetres: 550, loss: 0 };
const CPUS = ['ideal', 'slow', 'esp32-nodemcu', 'esp32c3-native'];
const NEED_PARTNERS = ['wormhole', 'data-flood-colluding'];
/** Just over a neighbour's allowance of requests, and up to the attack matrix's rate. */
const ATTACK_RATES = [15, 40, 80];
/** The least that names a message, then sizes that leave a frame room to pin any path, four hops, and none. */
const PLAIN_BYTES = [4, 177, 200, 209];
/** The clock's sign changes at the first, and it wraps at the second. */
const CLOCK_EDGES_MS = [2 ** 31, 2 ** 32];

/** Each node stands within range of an honest one before it. */
function drawPoints(dice: Dice, honest: number, nodes: number): Point[] {
  const points: Point[] = [[0, 0]];
  // Choosing among the latest few draws the mesh out, and among all of them bunches it.
  const choice = dice.pick([2, 4, honest]);
  while (points.length < nodes) {
    const [x, y] = dice.pick(points.length < honest ? points.slice(-choice) : points.slice(0, honest));
    const metres = dice.between(0.5, 0.99) * RADIO.rangeMetres;
    const angle = dice.between(0, 2 * Math.PI);
    points.push([x + metres * Math.cos(angle), y + metres * Math.sin(angle)]);
  }
  return points;
}

function linksOf(points: readonly Point[]): NodePair[] {
  const ids = [...points.keys()];
  return ids.flatMap((b: number): NodePair[] =>
    ids
      .filter((a: number): boolean => a < b && hears(points[a], points[b], RADIO.rangeMetres))
      .map((a: number): NodePair => [a, b]),
  );
}

/** Half the meshes keep only who hears whom, which hides every other node from a sender, and gain one-way links. */
function drawLayout(dice: Dice, points: readonly Point[]): Layout {
  if (dice.chance(0.5)) return { kind: 'positions', points };
  const oneWay = dice.times(0, 2, (): NodePair => dice.pair([...points.keys()]));
  return { kind: 'links', nodes: points.length, links: linksOf(points), oneWay };
}

/** The first twenty. Adding one would give every seed another storm. */
const STORM_ATTACKS = allAttacks().slice(0, 20);

/** One to three attacks, each by one node or two, with keys or without. */
function drawAttackers(dice: Dice, firstNode: number, form: Form): Attacker[] {
  let node = firstNode;
  const squads = dice.times(1, 3, (): Attacker[] => {
    const attack = dice.pick(STORM_ATTACKS);
    const orders = {
      attack,
      insider: dice.chance(0.7),
      perSecond: dice.pick(ATTACK_RATES),
      startSeconds: dice.between(0, form.stormSeconds / 2),
      stopSeconds: form.stormSeconds + SIEGE_SECONDS,
    };
    if (!NEED_PARTNERS.includes(attack) && dice.chance(0.7)) return [{ ...orders, node: node++ }];
    node += 2;
    return [
      { ...orders, node: node - 2, partner: node - 1 },
      { ...orders, node: node - 1, partner: node - 2 },
    ];
  });
  return squads.flat();
}

function drawFlow(dice: Dice, honest: readonly number[], stopSeconds: number): Flow {
  const [from, to] = dice.pair(honest);
  const traffic = dice.chance(0.3)
    ? { reliable: true, perSecond: 0.5, bytes: dice.pick([...PLAIN_BYTES, MESSAGE_BYTES]) }
    : { reliable: false, perSecond: dice.pick([1, 2, 4]), bytes: dice.pick(PLAIN_BYTES) };
  return { from, to, startSeconds: dice.between(0, 10), stopSeconds, ...traffic };
}

export function drawPlan(seed: number, form: Form, stack: string): Plan {
  const dice = new Dice(seed, 'storm plan');
  const honest = dice.times(LEAST_HONEST_NODES, form.mostHonestNodes, (id: number): number => id);
  const attackers = drawAttackers(dice, honest.length, form);
  const points = drawPoints(dice, honest.length, honest.length + attackers.length);
  const layout = drawLayout(dice, points);
  const attacksEndSeconds = form.stormSeconds + SIEGE_SECONDS;
  const settledSeconds = attacksEndSeconds + SETTLE_SECONDS;
  const seconds = settledSeconds + PROOF_SECONDS;
  const lasting = dice.times(2, 5, (): Flow => drawFlow(dice, honest, settledSeconds));
  const proof = lasting.map((flow: Flow): Flow => ({
    ...flow,
    startSeconds: settledSeconds + dice.fraction(),
    stopSeconds: seconds,
  }));
  // A clock starts again at each boot, so a near edge is crossed many times.
  const clockStartMs = dice.pick(CLOCK_EDGES_MS) - dice.below(1000 * dice.pick([10, form.stormSeconds]));
  const flows = [...lasting, ...proof];
  const cpu = dice.pick(CPUS);
  const scenario = { seconds, stack, seed, radio: RADIO, cpu, layout, flows, attackers, events: [], clockStartMs };
  return {
    scenario,
    honest,
    links: linksOf(points),
    lasting,
    proof,
    faultsEndSeconds: form.stormSeconds,
    attacksEndSeconds,
  };
}
