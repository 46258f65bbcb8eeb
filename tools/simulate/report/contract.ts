/** What a report's page is given to draw. Every string in it is text, and none is markup. */

export interface Estimate {
  /** Those that have the figure. */
  readonly runs: number;
  readonly mean: number | null;
  /** The ends of the 95% interval. */
  readonly low: number | null;
  readonly high: number | null;
}

export interface Loss {
  readonly reason: string;
  /** Of the messages sent. */
  readonly share: number;
}

export interface SweepCase {
  readonly value: string | number;
  readonly stack: string;
  readonly noFigure: string | undefined;
  /** These two have an entry for each of the section's measures. */
  readonly estimates: readonly (Estimate | null)[];
  readonly texts: readonly string[];
  readonly losses: readonly Loss[];
}

export interface SweepSection {
  readonly kind: 'sweep';
  readonly title: string;
  readonly about: string;
  /** The key that takes the cases' values, if one does. */
  readonly key: string | undefined;
  readonly stacks: readonly string[];
  readonly measures: readonly string[];
  readonly labels: readonly string[];
  readonly cases: readonly SweepCase[];
}

export type Pair = readonly [number, number];

/** A run at one time. A list that is left out is as it was at the moment before. */
export interface Moment {
  readonly atSeconds: number;
  /** In metres, for each node. */
  readonly points?: readonly Pair[];
  readonly off?: readonly number[];
  /** Every level below normal that an honest node holds. */
  readonly trust?: readonly (readonly [by: number, of: number, level: number])[];
  /** The hops on which data has been sent since the moment before, but for the attackers' own. */
  readonly hops?: readonly Pair[];
  /** These count from the start. */
  readonly sent: number;
  readonly delivered: number;
  readonly delayMs: number;
  readonly routingBytes: number;
}

export interface Rogue {
  readonly node: number;
  readonly attack: string;
  readonly startSeconds: number;
  readonly stopSeconds: number;
}

export interface RunSection {
  readonly kind: 'run';
  readonly title: string;
  readonly about: string;
  readonly figures: readonly (readonly string[])[];
  readonly losses: readonly Loss[];
  readonly attackers: readonly Rogue[];
  readonly flows: readonly Pair[];
  /** Who hears whom, in a layout of links. Its nodes have no places, and are drawn in a ring. */
  readonly links: readonly Pair[] | undefined;
  readonly moments: readonly Moment[];
}

export interface Report {
  readonly title: string;
  readonly method: string;
  /** The command that makes this report again. */
  readonly command: string;
  readonly sections: readonly (SweepSection | RunSection)[];
}
