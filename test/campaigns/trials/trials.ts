/** The cases that `levee` must come through, each with the least delivery that it is held to. */
import type { Result } from '../../../src/sim/result.js';
import type { Flow, NodePair, Scenario, ScenarioEvent } from '../../../src/sim/scenario.js';
import { NO_ATTACK, withAttack } from '../../../tools/simulate/matrix/matrix.js';
import { DEFENDED } from '../../attacks/defended.js';
import { loadScenario } from '../../../tools/simulate/scenario/load.js';
import { randomMesh } from './random-mesh.js';

export interface Trial {
  readonly name: string;
  readonly leastDelivery: number;
  /** Draw 0 of an attack is on the yard, and each later one on another random mesh. Other cases change their seed. */
  scenario(draw: number): Scenario;
}

/** These need an insider's keys to be taken for a neighbour, and are held to a lower figure. */
const ADAPTIVE = [
  'rreq-slow',
  'relay-forge',
  'data-flood-colluding',
  'grey-hole',
  'selfish',
  'misdirect',
  'rushing',
  'wormhole',
];
const SHORT_SECONDS = 120;
const DRAIN_SECONDS = 5;
const SPACING_METRES = 200;
const HUB_NEIGHBOURS = 29;
/** Boards of the yard that no flow starts or ends at, and without which it stays connected. */
const SPARE_BOARDS = [2, 5, 8, 12, 14, 17, 19, 22];

const yard = loadScenario('yard', { stack: 'levee' });

function mesh(draw: number): Scenario {
  return draw === 0 ? yard : randomMesh(yard, draw);
}

function flow(from: number, to: number, perSecond: number = 2): Flow {
  return {
    from,
    to,
    startSeconds: 10,
    stopSeconds: SHORT_SECONDS - DRAIN_SECONDS,
    perSecond,
    bytes: 64,
    reliable: false,
  };
}

function calmCase(name: string, leastDelivery: number, changes: Partial<Scenario>): Trial {
  return {
    name,
    leastDelivery,
    scenario: (draw: number): Scenario => ({
      ...yard,
      attackers: [],
      seconds: SHORT_SECONDS,
      seed: draw + 1,
      ...changes,
    }),
  };
}

function line(hops: number): Pick<Scenario, 'layout' | 'flows'> {
  return { layout: { kind: 'line', nodes: hops + 1, spacingMetres: SPACING_METRES }, flows: [flow(0, hops)] };
}

function attackCase(attack: string, insider: boolean): Trial {
  return {
    name: `${attack}, by ${insider ? 'insiders' : 'outsiders'}`,
    leastDelivery: ADAPTIVE.includes(attack) ? 0.9 : 0.95,
    scenario: (draw: number): Scenario => withAttack(mesh(draw), attack, insider),
  };
}

const leaves = Array.from({ length: HUB_NEIGHBOURS }, (_: unknown, index: number): number => index + 1);
const star: Scenario['layout'] = {
  kind: 'links',
  nodes: HUB_NEIGHBOURS + 1,
  links: leaves.map((leaf: number): NodePair => [0, leaf]),
  oneWay: [],
};

export const CALM_TRIALS: readonly Trial[] = [
  {
    name: 'no attack',
    leastDelivery: 0.99,
    scenario: (draw: number): Scenario => withAttack(mesh(draw), NO_ATTACK, true),
  },
  calmCase('one-way shortcuts', 0.97, {
    layout: {
      kind: 'links',
      nodes: 6,
      links: [
        [0, 1],
        [1, 2],
        [2, 3],
        [3, 4],
        [4, 5],
      ],
      oneWay: [
        [0, 5],
        [0, 3],
        [5, 1],
        [1, 4],
      ],
    },
    flows: [flow(0, 5), flow(5, 0)],
  }),
  calmCase('clocks passing 2^31', 0.97, { seconds: yard.seconds, clockStartMs: 2 ** 31 - 100_000 }),
  calmCase('clocks passing 2^32', 0.97, { seconds: yard.seconds, clockStartMs: 2 ** 32 - 100_000 }),
  calmCase('a hub sending to 29 neighbours', 0.97, {
    layout: star,
    flows: leaves.map((leaf: number): Flow => flow(0, leaf, 1)),
  }),
  calmCase('a hub relaying for 29 hidden neighbours', 0.97, {
    layout: star,
    flows: leaves.map((leaf: number): Flow => flow(leaf, (leaf % HUB_NEIGHBOURS) + 1, 1)),
  }),
  calmCase('16 flows to switched-off boards beside it', 0.97, {
    seconds: yard.seconds,
    flows: [
      ...yard.flows,
      ...SPARE_BOARDS.flatMap((to: number): Flow[] =>
        [0, 9].map((from: number): Flow => ({ ...yard.flows[0], from, to, startSeconds: 0 })),
      ),
    ],
    events: SPARE_BOARDS.map((node: number): ScenarioEvent => ({ atSeconds: 0, node, action: 'off' })),
  }),
  calmCase('a line of 16 hops', 0.95, line(16)),
  calmCase('a line of 6 hops at 20% loss', 0.9, { ...line(6), radio: { ...yard.radio, loss: 0.2 } }),
  calmCase('source, relay and destination reboot', 0.85, {
    ...line(3),
    events: [0, 1, 3].map((node: number, turn: number): ScenarioEvent => ({
      atSeconds: 30 + 25 * turn,
      node,
      action: 'reboot',
    })),
  }),
];

export const ATTACK_TRIALS: readonly Trial[] = DEFENDED.flatMap((attack: string): Trial[] =>
  ADAPTIVE.includes(attack) ? [attackCase(attack, true)] : [attackCase(attack, true), attackCase(attack, false)],
);

/** The share delivered, leaving out flows to boards that the scenario switches off. */
export function liveDelivery(scenario: Scenario, result: Result): number {
  const isOff = (node: number): boolean =>
    scenario.events.some((event: ScenarioEvent): boolean => event.node === node && event.action === 'off');
  let sent = 0;
  let delivered = 0;
  for (const each of result.flows) {
    if (isOff(each.to)) continue;
    sent += each.sent;
    delivered += each.delivered;
  }
  return delivered / sent;
}
