/** Meshes like the yard, drawn at random, so that no figure rests on one layout. */
import { Random } from '../../../src/sim/random.js';
import type { Attacker, Flow, Point, Scenario } from '../../../src/sim/scenario.js';

const NODES = 30;
/** From the yard's density to one where the honest nodes are only just connected. */
const SIDE_METRES = { least: 750, most: 950 };

export function hears(a: Point, b: Point, rangeMetres: number): boolean {
  return Math.hypot(a[0] - b[0], a[1] - b[1]) < rangeMetres;
}

export function isConnected(points: readonly Point[], rangeMetres: number): boolean {
  const reached = new Set([points[0]]);
  for (const a of reached) for (const b of points) if (hears(a, b, rangeMetres)) reached.add(b);
  return reached.size === points.length;
}

/**
 * `model` with new places and new ends for its flows, each at least two hops long. Its two attackers are the node with
 * most neighbours and one other, and the honest nodes are connected without them.
 */
export function randomMesh(model: Scenario, seed: number): Scenario {
  const random = new Random(seed, 'random mesh');
  const { rangeMetres } = model.radio;
  const sideMetres = SIDE_METRES.least + random.below(SIDE_METRES.most - SIDE_METRES.least);
  for (;;) {
    const points = Array.from({ length: NODES }, (): Point => [random.below(sideMetres), random.below(sideMetres)]);
    const degrees = points.map(
      (a: Point): number => points.filter((b: Point): boolean => hears(a, b, rangeMetres)).length,
    );
    const busiest = degrees.indexOf(Math.max(...degrees));
    const rogues = [busiest, (busiest + 1) % NODES];
    const honest = [...points.keys()].filter((id: number): boolean => !rogues.includes(id));
    if (
      !isConnected(
        honest.map((id: number): Point => points[id]),
        rangeMetres,
      )
    )
      continue;

    const flows = model.flows.map((flow: Flow): Flow => {
      for (;;) {
        const [from, to] = [honest[random.below(honest.length)], honest[random.below(honest.length)]];
        if (!hears(points[from], points[to], rangeMetres)) return { ...flow, from, to };
      }
    });
    const attackers = rogues.map((node: number, index: number): Attacker => ({
      ...model.attackers[0],
      node,
      partner: rogues[1 - index],
    }));
    return { ...model, seed, layout: { kind: 'positions', points }, flows, attackers };
  }
}
