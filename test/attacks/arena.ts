import type { Attacker, Layout } from '../../src/sim/scenario.js';
import { Simulation } from '../../src/sim/simulation.js';
import type { AirFrame, SimulationOptions } from '../../src/sim/simulation.js';
import { attacker, flow, scenario } from '../sim/puppet.js';
import type { Settings } from '../sim/puppet.js';

export const START = 5;

function links(nodes: number, ...paths: number[][]): Layout {
  const pairs = paths.flatMap((path) => path.slice(1).map((node, i) => [path[i], node] as const));
  return { kind: 'links', nodes, links: pairs, oneWay: [] };
}

/** The flow runs from 0 to 4 along 0-1-2-3-4. Rogues 5 and 6 are beside it, at its two ends. */
export const BESIDE = links(7, [0, 1, 2, 3, 4], [0, 5, 1], [3, 6, 4]);
/** Rogue 5 is the shortest way from 0 to 4. */
export const SHORT_CUT = links(7, [0, 1, 2, 3, 4], [0, 5, 4], [2, 6]);
/** Rogue 5 is the only way. */
export const BRIDGE = links(7, [0, 1, 5, 3, 4], [1, 2, 6]);
/** Two ways of the same length, one through rogue 5. */
export const FORK = links(7, [0, 1, 2, 3, 4], [1, 5, 3], [2, 6]);

export interface Bout extends Settings {
  readonly layout: Layout;
  readonly rogue?: Partial<Attacker>;
  readonly options?: SimulationOptions;
}

/** Runs one flow against two rogues, or with no `attack`, against nobody. */
export function fight(attack: string | undefined, { layout, rogue, options, ...settings }: Bout) {
  const air: AirFrame[] = [];
  const attackers = [5, 6].map((node) => attacker(node, { attack, perSecond: 80, startSeconds: START, ...rogue }));
  const whole = scenario(layout, {
    seconds: 20,
    flows: [
      flow(0, 4, { startSeconds: START + 1, stopSeconds: (settings.seconds ?? 20) - 1, perSecond: 5, bytes: 64 }),
    ],
    attackers: attack === undefined ? [] : attackers,
    ...settings,
  });
  const sim = new Simulation(whole, { onFrame: (frame) => air.push(frame), ...options });
  sim.advanceTo(whole.seconds);
  return { ...sim.result(), air };
}
