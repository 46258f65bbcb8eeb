/** What a sweep reports of each run. */
import { worstFlowRatio } from '../../../src/sim/result.js';
import type { Result } from '../../../src/sim/result.js';

/** Figures that only the studies ask for, since the run must be stopped often to see them. */
export interface Probes {
  /** From the first attacker's start to the last honest relay of an attack's frame. Null if that never ends. */
  readonly floodStopMs: number | null;
  /** From the start of a former attacker's flow to its first delivery. Null if nothing arrives. */
  readonly recoveryMs: number | null;
  /** What an honest node allocates through src/platform/memory.ts. */
  readonly tableBytes: number | null;
}

/** A run as it is saved. */
export interface Outcome {
  readonly result: Result;
  readonly probes?: Probes;
}

export const RESULT_MEASURES = [
  'sent',
  'delivered',
  'deliveryRatio',
  'duplicates',
  'meanDelayMs',
  'firstPacketDelayMs',
  'routingFrames',
  'routingBytes',
  'routingOverhead',
  'attackFrames',
  'attackFramesRelayed',
  'forgedAccepted',
  'honestBlocked',
  'loops',
  'detectionMs',
] as const satisfies readonly (keyof Result)[];

export const PROBE_MEASURES = ['floodStopMs', 'recoveryMs', 'tableBytes'] as const satisfies readonly (keyof Probes)[];

export const LABELS = {
  deliveryRatio: 'Delivery',
  worstFlowRatio: 'Worst flow',
  meanDelayMs: 'Mean delay (ms)',
  firstPacketDelayMs: 'First message delay (ms)',
  routingOverhead: 'Routing bytes per byte',
  attackFramesRelayed: 'Attack frames relayed',
  forgedAccepted: 'Forgeries accepted',
  honestBlocked: 'Honest nodes blocked',
  floodStopMs: 'Flood stopped after (ms)',
  recoveryMs: 'Served again after (ms)',
  tableBytes: 'Tables (bytes)',
} as const;

/** A measure that can be plotted. */
export type Measure = keyof typeof LABELS;

export const USUAL_MEASURES: readonly Measure[] = ['deliveryRatio', 'meanDelayMs', 'routingOverhead'];

/** A mean delivery hides the flows that get nothing, so the worst flow is always shown beside it. */
export function withWorstFlow(measures: readonly Measure[]): Measure[] {
  return measures.flatMap((measure: Measure): Measure[] =>
    measure === 'deliveryRatio' ? [measure, 'worstFlowRatio'] : [measure],
  );
}

export function needsProbes(measures: readonly Measure[]): boolean {
  return PROBE_MEASURES.some((measure: Measure): boolean => measures.includes(measure));
}

/** Every figure of a run, by the name of its CSV column. */
export function figuresOf({ result, probes }: Outcome): Record<string, number | null> {
  const figures: Record<string, number | null> = {};
  for (const measure of RESULT_MEASURES) figures[measure] = result[measure];
  for (const [reason, lost] of Object.entries(result.drops)) figures[`drops.${reason}`] = lost;
  // From the flows, since the runs that an earlier release saved have no such field.
  return { ...figures, ...probes, worstFlowRatio: worstFlowRatio(result.flows) };
}
