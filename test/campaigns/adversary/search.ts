/** Climbs from a plain dropper towards the strategy and the places that leave one flow with least. */
import { Random } from '../../../src/sim/random.js';
import type { Result } from '../../../src/sim/result.js';
import type { Point, Scenario } from '../../../src/sim/scenario.js';
import { Simulation } from '../../../src/sim/simulation.js';
import { loadScenario } from '../../../tools/simulate/scenario/load.js';
import { isConnected, randomMesh } from '../trials/random-mesh.js';
import { attacksWith } from './strategist.js';
import { firstStrategy, vary } from './strategy.js';
import type { Strategy } from './strategy.js';

/** What all the attackers may send together. More would be jamming, which nothing defends against. */
const FRAMES_PER_SECOND = 160;
/** Flows stop this long before the end, so that a reliable message has its whole time. */
const DRAIN_SECONDS = 45;
const START_SECONDS = 5;
const SLOW_MESSAGES = 100;
/** A strategy is first tried for this share of the run, which lets the search try five times as many. */
const TRIAL_SHARE = 0.2;
/** The best strategies so far, any of which may be varied next. With one alone, the search sticks at the first small gain. */
const PARENTS = 6;

export const TRAFFIC = {
  plain: { perSecond: 2, reliable: false },
  slow: { perSecond: 0.1, reliable: false },
  reliable: { perSecond: 0.2, reliable: true },
} as const;

export interface Field {
  /** 0 is the yard, and any other number a random mesh. It is also the seed. */
  readonly layout: number;
  readonly traffic: keyof typeof TRAFFIC;
  readonly cpu: string;
  readonly loss: number;
}

export function scenarioOf({ layout, traffic, cpu, loss }: Field): Scenario {
  const yard = loadScenario('yard', { stack: 'levee', cpu });
  const mesh = layout === 0 ? yard : randomMesh(yard, layout);
  const lastStartSeconds = Math.max(...mesh.flows.map(({ startSeconds }) => startSeconds));
  const stopSeconds = Math.max(
    mesh.seconds - DRAIN_SECONDS,
    lastStartSeconds + SLOW_MESSAGES / TRAFFIC[traffic].perSecond,
  );
  const flows = mesh.flows.map((flow) => ({ ...flow, ...TRAFFIC[traffic], stopSeconds }));
  return { ...mesh, seconds: stopSeconds + DRAIN_SECONDS, flows, radio: { ...mesh.radio, loss } };
}

export function play(scenario: Scenario, strategy: Strategy): Result {
  const { places, insider } = strategy;
  const attackers = places.map((node, i) => ({
    node,
    attack: 'strategy',
    insider,
    perSecond: Math.floor(FRAMES_PER_SECOND / places.length),
    startSeconds: START_SECONDS,
    stopSeconds: Infinity,
    partner: places[i ^ 1],
  }));
  const sim = new Simulation({ ...scenario, attackers }, { attacks: attacksWith(strategy) });
  sim.advanceTo(scenario.seconds);
  return sim.result();
}

/** Whether attackers at those places end no flow, and leave the honest nodes connected. */
export function mayStand({ layout, flows, radio }: Scenario, places: readonly number[]) {
  const points = (layout as { points: readonly Point[] }).points;
  return (
    new Set(places).size === places.length &&
    !flows.some(({ from, to }) => places.includes(from) || places.includes(to)) &&
    isConnected(
      points.filter((_, id) => !places.includes(id)),
      radio.rangeMetres,
    )
  );
}

export interface Find {
  readonly strategy: Strategy;
  readonly result: Result;
}

/** The mean breaks ties, so that the climb has a slope while every flow is still whole. */
function harmOf({ worstFlowRatio, deliveryRatio }: Result) {
  return 2 - worstFlowRatio! - deliveryRatio!;
}

function shortened(scenario: Scenario): Scenario {
  const stopSeconds = TRIAL_SHARE * scenario.seconds;
  const flows = scenario.flows.map((flow) => ({ ...flow, stopSeconds }));
  return { ...scenario, flows, seconds: stopSeconds + TRIAL_SHARE * DRAIN_SECONDS };
}

/** Yields the worst find so far after each run, for as long as it is asked. */
export function* search(scenario: Scenario, insider: boolean, attackers: number, seed: number): Generator<Find, never> {
  const random = new Random(seed, 'adversary');
  const nodes = (scenario.layout as { points: readonly Point[] }).points.length;
  const fits = (places: readonly number[]) => mayStand(scenario, places);
  let places = scenario.attackers.map(({ node }) => node);
  for (let tries = 0; places.length < attackers; tries++) {
    if (tries > nodes ** 2) throw new RangeError(`This mesh has no room for ${attackers} attackers.`);
    const more = [...places, random.below(nodes)];
    if (fits(more)) places = more;
  }
  const first = firstStrategy(insider, places);
  const trial = shortened(scenario);
  let parents: Find[] = [{ strategy: first, result: play(trial, first) }];
  let worst: Find = { strategy: first, result: play(scenario, first) };
  for (;;) {
    yield worst;
    // One in three goes back to the start, so that a different kind of attack can still be found.
    const parent = random.below(3) === 0 ? first : parents[random.below(parents.length)].strategy;
    const strategy = vary(parent, random, nodes, fits);
    const tried = { strategy, result: play(trial, strategy) };
    parents = [...parents, tried].sort((a, b) => harmOf(b.result) - harmOf(a.result)).slice(0, PARENTS);
    if (parents[0] !== tried) continue;
    const result = play(scenario, strategy);
    if (harmOf(result) > harmOf(worst.result)) worst = { strategy, result };
  }
}
