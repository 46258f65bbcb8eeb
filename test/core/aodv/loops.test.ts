import { expect, test } from 'vitest';
import { Random } from '../../../src/sim/random.js';
import type { Scenario, ScenarioEvent } from '../../../src/sim/scenario.js';
import { Simulation } from '../../../src/sim/simulation.js';

/** Set LOOP_SEEDS for a longer search. */
const SEEDS = Array.from({ length: Number(process.env.LOOP_SEEDS ?? 10) }, (_, i) => i + 1);
const SECONDS = 90;

function restlessMesh(stack: string, seed: number): Scenario {
  const random = new Random(seed, 'restless mesh');
  const nodes = 8 + random.below(10);
  const events = Array.from({ length: 2 + random.below(6) }, (): ScenarioEvent[] => {
    const node = random.below(nodes);
    const atSeconds = 5 + random.fraction() * (SECONDS - 30);
    if (random.chance(0.5)) return [{ atSeconds, node, action: 'reboot' }];
    return [
      { atSeconds, node, action: 'off' },
      { atSeconds: atSeconds + random.fraction() * 20, node, action: 'on' },
    ];
  });
  const flows = Array.from({ length: 8 }, () => {
    const from = random.below(nodes);
    const to = (from + 1 + random.below(nodes - 1)) % nodes;
    const startSeconds = 1 + random.fraction() * 30;
    const stopSeconds = startSeconds + 10 + random.fraction() * SECONDS;
    // The slow ones let routes expire, and entries be deleted, between messages.
    const perSecond = [0.05, 0.3, 1, 4][random.below(4)];
    return { from, to, startSeconds, stopSeconds, perSecond, bytes: 32, reliable: false };
  });
  const area = { widthMetres: 600 + random.below(500), heightMetres: 300 + random.below(300) };
  return {
    stack,
    seed,
    seconds: SECONDS,
    cpu: 'ideal',
    radio: { preset: 'espnow', rangeMetres: 250, senseMetres: 400, loss: random.fraction() * 0.3 },
    layout: { kind: 'waypoint', nodes, ...area, maxSpeed: 2 + random.below(30), pauseSeconds: random.below(5) },
    flows,
    attackers: [],
    events: events.flat().sort((a, b) => a.atSeconds - b.atSeconds),
    clockStartMs: random.chance(0.5) ? 2 ** 31 - 40_000 : 0,
  };
}

test.each(['aodv', 'ptv', 'hmac', 'ft-aodv'])(
  '%s never loops under movement, loss, power cuts and reboots',
  (stack) => {
    let delivered = 0;
    const loops = SEEDS.flatMap((seed) => {
      const simulation = new Simulation(restlessMesh(stack, seed), {});
      simulation.advanceTo(SECONDS);
      delivered += simulation.result().delivered;
      return simulation.routingLoops().map((loop) => JSON.stringify({ seed, ...loop }));
    });
    expect(loops).toEqual([]);
    expect(delivered).toBeGreaterThan(50 * SEEDS.length);
  },
);
