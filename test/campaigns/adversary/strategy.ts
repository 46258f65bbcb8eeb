/** An attacker described by its choices, and the small changes by which a search moves from one to the next. */
import type { Random } from '../../../src/sim/random.js';

/** The kinds of frame that an attacker can tell apart, each with the flags that matter. */
export const KINDS = [
  'hello',
  'first request',
  'retried request',
  'reply',
  'way back',
  'routed data',
  'pinned data',
  'data that asks',
  'probe',
  'answer to a probe',
  'receipt',
  'error',
] as const;
export type Kind = (typeof KINDS)[number];
const DATA_KINDS = KINDS.filter((kind) => kind.includes('data'));

/** `deny` drops a frame and sends a route error about it. */
export const ACTIONS = ['pass', 'drop', 'delay', 'alter', 'hold until asked', 'deny'] as const;
export type Action = (typeof ACTIONS)[number];

/** The values that each choice beside the actions can take. The first is the mildest. */
const OPTIONS = {
  /** The share of the frames of a kind that get its action, out of 16. The rest pass. */
  sixteenths: [16, 1, 2, 4, 8, 12],
  delayMs: [100, 400, 900, 1900],
  rushes: [false, true],
  /** Outsiders always have a tunnel, since they can do little else. */
  tunnels: [false, true],
  claimsCongestion: [false, true],
  /** Where it tells a probe that the frame went. Its partner then bears it out, with its own keys. */
  names: ['its next hop', 'its partner'],
  /** The built-in attack whose unprompted frames it also sends. */
  noise: ['none', 'relay-forge', 'data-flood', 'link-smear', 'pinned-loop', 'bucket-drain'],
  /** It behaves for the first of these times, is hostile for the second, and so on in turn. */
  honestSeconds: [0, 1, 2, 5, 15, 40, 125],
  hostileSeconds: [1000, 1, 2, 4, 8, 20],
} as const;

type Options = { readonly [Name in keyof typeof OPTIONS]: (typeof OPTIONS)[Name][number] };

export interface Strategy extends Options {
  readonly insider: boolean;
  /** The attackers' ids. Each pair of them, in order, are partners. */
  readonly places: readonly number[];
  readonly actions: Readonly<Record<Kind, Action>>;
}

function pick<Choice>(random: Random, choices: readonly Choice[]) {
  return choices[random.below(choices.length)];
}

/** A rushing dropper, from which a search starts. */
export function firstStrategy(insider: boolean, places: readonly number[]): Strategy {
  const mildest = Object.fromEntries(Object.entries(OPTIONS).map(([name, values]) => [name, values[0]])) as Options;
  const actions = Object.fromEntries(KINDS.map((kind) => [kind, DATA_KINDS.includes(kind) ? 'drop' : 'pass']));
  return { ...mildest, rushes: true, insider, places, actions: actions as Strategy['actions'] };
}

/** Changes one choice or more. `mayStand` says whether attackers at those places leave the honest nodes connected. */
export function vary(
  strategy: Strategy,
  random: Random,
  nodes: number,
  mayStand: (places: number[]) => boolean,
): Strategy {
  let varied = strategy;
  do {
    const what = random.below(6);
    if (what < 2) {
      // A flow that loses data changes the kind that it sends, so an action for one kind of data alone seldom pays.
      const kinds = what === 0 ? DATA_KINDS : [pick(random, KINDS)];
      const action = pick(random, ACTIONS);
      varied = {
        ...varied,
        actions: { ...varied.actions, ...Object.fromEntries(kinds.map((kind) => [kind, action])) },
      };
    } else if (what < 5) {
      const name = pick(random, Object.keys(OPTIONS)) as keyof Options;
      varied = { ...varied, [name]: pick<unknown>(random, OPTIONS[name]) };
    } else {
      const places = varied.places.with(random.below(varied.places.length), random.below(nodes));
      if (mayStand(places)) varied = { ...varied, places };
    }
  } while (random.below(3) > 0 || varied === strategy);
  return varied;
}
