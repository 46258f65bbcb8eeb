/** What each kind of work costs the `levee` stack, in instructions. `npm run bench` counts them, and fails if these are stale. */

export const WORKS = [
  'forward',
  'forged',
  'replayed',
  'blocked',
  'request',
  'repeat',
  'hello',
  'beat',
  'originate',
  'deliver',
] as const;
export type Work = (typeof WORKS)[number];
export type Costs = Record<Work, number>;

/** What runs the core: the processor itself, or an interpreter. */
export type Engine = 'compiled' | 'espruino' | 'nodemcu';

export const INSTRUCTIONS: Readonly<Record<Engine, Costs>> = {
  compiled: {
    forward: 63_805,
    forged: 20_951,
    replayed: 187,
    blocked: 129,
    request: 148_705,
    repeat: 22_548,
    hello: 9741,
    beat: 83_602,
    originate: 64_571,
    deliver: 89_897,
  },
  espruino: {
    forward: 1_895_000,
    forged: 361_000,
    replayed: 235_000,
    blocked: 179_000,
    request: 4_664_000,
    repeat: 1_265_000,
    hello: 1_462_000,
    beat: 6_332_000,
    originate: 2_209_000,
    deliver: 1_722_000,
  },
  nodemcu: {
    forward: 761,
    forged: 243,
    replayed: 76,
    blocked: 44,
    request: 2355,
    repeat: 600,
    hello: 466,
    beat: 2231,
    originate: 771,
    deliver: 747,
  },
};

/**
 * An assumption, since no board has been timed. Nineteen in twenty of the compiled core's instructions are SHA-256's
 * arithmetic, at little over a cycle each, and the rest may take three or four. Espruino's counts are of an unoptimised build, which makes up for an
 * ESP32's simpler instructions. Lua's leave out its C functions, so each VM instruction carries a share of the HMACs.
 */
const CYCLES_PER_INSTRUCTION: Readonly<Record<Engine, number>> = { compiled: 1.25, espruino: 1, nodemcu: 500 };

/** Stock Espruino has no native HMAC, and takes about this many times as long over a message. */
export const STOCK_SLOWDOWN = 4;

export function microsOn(engine: Engine, megahertz: number): Costs {
  const timed = (work: Work): [Work, number] => [
    work,
    Math.round((INSTRUCTIONS[engine][work] * CYCLES_PER_INSTRUCTION[engine]) / megahertz),
  ];
  return Object.fromEntries(WORKS.map(timed)) as Costs;
}
