/** Throughput and delay of full frames along a line, in simulated time, beside what the radio alone could do. */
import { MICROS_PER_SECOND } from '../../src/sim/event-loop.js';
import { RADIO_PRESETS } from '../../src/sim/presets.js';
import {
  ACK_MICROS,
  DIFS_MICROS,
  FIRST_WINDOW_SLOTS,
  SIFS_MICROS,
  SLOT_MICROS,
  airtimeMicros,
} from '../../src/sim/radio/timing.js';
import type { Result } from '../../src/sim/result.js';
import { Simulation } from '../../src/sim/simulation.js';
import { composeScenario } from '../../tools/simulate/scenario/load.js';
import type { Row } from '../../tools/cli/terminal/table.js';

const HOPS = [1, 2, 4, 8];
const RUNNERS = [
  { stack: 'aodv', cpu: 'ideal' },
  { stack: 'levee', cpu: 'ideal' },
  { stack: 'levee', cpu: 'esp32c3-native' },
  { stack: 'levee', cpu: 'esp32-nodemcu' },
  { stack: 'levee', cpu: 'slow' },
];
/** At the default range a node reaches the next alone, and senses two. So only one in three can send at a time. */
const SPACING_METRES = 200;
const SHARING_HOPS = 3;
/** Long enough for the limits that congestion brings to take hold. The run ends once the last message is in. */
const FLOW = { startSeconds: 10, stopSeconds: 70 };
const SECONDS = 72;
const LEAST_DELIVERY = 0.99;
const LIGHT_PER_SECOND = 5;

const { frameBytes, bitsPerSecond } = RADIO_PRESETS.espnow;
const AIR_MICROS = airtimeMicros(frameBytes, bitsPerSecond);
/** The wait, a mean first backoff, the frame and its ACK. */
export const HOP_MICROS =
  DIFS_MICROS + ((FIRST_WINDOW_SLOTS - 1) / 2) * SLOT_MICROS + AIR_MICROS + SIFS_MICROS + ACK_MICROS;

type Runner = (typeof RUNNERS)[number];

function radioPerSecond(hops: number): number {
  return Math.floor(MICROS_PER_SECOND / HOP_MICROS / Math.min(hops, SHARING_HOPS));
}

function run(runner: Runner, hops: number, perSecond: number): Result {
  const mesh = {
    ...runner,
    seconds: SECONDS,
    layout: { kind: 'line', nodes: hops + 1, spacingMetres: SPACING_METRES },
  };
  const bytes = new Simulation(composeScenario(mesh, {})).endpoint(0).payloadBytes;
  const sim = new Simulation(composeScenario(mesh, { flows: [{ from: 0, to: hops, ...FLOW, perSecond, bytes }] }));
  // These find the route beforehand, and are not counted.
  for (let second = 1; second < FLOW.startSeconds; second++) {
    sim.advanceTo(second);
    sim.send(0, hops, Uint8Array.of(second));
  }
  sim.advanceTo(SECONDS);
  return sim.result();
}

/** The highest rate that is delivered, by bisection. */
function sustainedPerSecond(runner: Runner, hops: number): number {
  let [good, bad] = [0, radioPerSecond(hops) + 1];
  while (bad - good > 1) {
    const rate = (good + bad) >>> 1;
    if ((run(runner, hops, rate).deliveryRatio ?? 0) >= LEAST_DELIVERY) good = rate;
    else bad = rate;
  }
  return good;
}

export function hopTable(): Row[] {
  const cell = (perSecond: number, delayMs: number): string => `${perSecond}/s, ${delayMs.toFixed(1)} ms`;
  const row = (runner: Runner): Row => [
    `${runner.stack} on ${runner.cpu}`,
    ...HOPS.map((hops: number): string =>
      cell(sustainedPerSecond(runner, hops), run(runner, hops, LIGHT_PER_SECOND).meanDelayMs ?? NaN),
    ),
  ];
  return [
    ['Hops', ...HOPS.map(String)],
    [
      "The radio's limit",
      ...HOPS.map((hops: number): string => cell(radioPerSecond(hops), (hops * AIR_MICROS) / 1000)),
    ],
    ...RUNNERS.map(row),
  ];
}
