/** Results as people read them. */
import type { FlowResult, Result } from '../../../src/sim/result.js';
import type { Scenario } from '../../../src/sim/scenario.js';
import { count } from '../../input-error.js';
import { bold, formatTable } from './table.js';
import type { Row } from './table.js';

type Unseen =
  | 'attackFrames'
  | 'attackFramesRelayed'
  | 'mostRelaysPerAttackFrame'
  | 'forgedAccepted'
  | 'forgedReceipts'
  | 'loops'
  | 'frameLoops';
/** A result from the simulator, or from a bench, which cannot see everything. */
export type Figures = Omit<Result, Unseen | 'drops'> & Readonly<Record<Unseen, number | null>>;
type Measure = readonly [label: string, show: (result: Figures) => string];

const NOT_APPLICABLE = '-';

export function percent(part: number, whole: number): string {
  if (whole === 0) return NOT_APPLICABLE;
  // Rounded down, so that 100% means that nothing was lost.
  return `${(Math.floor((part * 1000) / whole) / 10).toFixed(1)}%`;
}

function milliseconds(value: number | null): string {
  return value === null ? NOT_APPLICABLE : `${count(Math.round(value))} ms`;
}

function countIfSeen(value: number | null): string {
  return value === null ? 'not seen' : count(value);
}

const MEASURES: readonly Measure[] = [
  ['Delivery', (result: Figures): string => percent(result.delivered, result.sent)],
  [
    'Worst flow',
    (result: Figures): string => (result.worstFlowRatio === null ? NOT_APPLICABLE : percent(result.worstFlowRatio, 1)),
  ],
  ['Messages sent', (result: Figures): string => count(result.sent)],
  ['Messages delivered', (result: Figures): string => count(result.delivered)],
  ['Duplicates', (result: Figures): string => count(result.duplicates)],
  ['Mean delay', (result: Figures): string => milliseconds(result.meanDelayMs)],
  ['First message delay', (result: Figures): string => milliseconds(result.firstPacketDelayMs)],
  ['Routing frames', (result: Figures): string => count(result.routingFrames)],
  ['Routing bytes per byte', (result: Figures): string => result.routingOverhead?.toFixed(2) ?? NOT_APPLICABLE],
  ['Attack frames sent', (result: Figures): string => countIfSeen(result.attackFrames)],
  ['Attack frames relayed', (result: Figures): string => countIfSeen(result.attackFramesRelayed)],
  ['Most relays of one', (result: Figures): string => countIfSeen(result.mostRelaysPerAttackFrame)],
  ['Attack detected after', (result: Figures): string => milliseconds(result.detectionMs)],
  ['Forgeries accepted', (result: Figures): string => countIfSeen(result.forgedAccepted)],
  ['Forged receipts', (result: Figures): string => countIfSeen(result.forgedReceipts)],
  ['Honest nodes blocked', (result: Figures): string => count(result.honestBlocked)],
  ['Routing loops', (result: Figures): string => countIfSeen(result.loops)],
  ['Frames that came back', (result: Figures): string => countIfSeen(result.frameLoops)],
];

/** A row for each measure, with a column for each result. */
export function measureRows(results: readonly Figures[]): Row[] {
  return MEASURES.map(([label, show]: Measure): Row => [label, ...results.map(show)]);
}

/** For instance "rreq-flood from nodes 10, 15". */
export function describeAttacks(scenario: Scenario): string {
  const nodesByAttack = new Map<string, number[]>();
  for (const { attack, node } of scenario.attackers) {
    nodesByAttack.set(attack, [...(nodesByAttack.get(attack) ?? []), node]);
  }
  const phrases = [...nodesByAttack].map(
    ([attack, nodes]: [string, number[]]): string =>
      `${attack} from ${nodes.length === 1 ? 'node' : 'nodes'} ${nodes.join(', ')}`,
  );
  return phrases.join('; ') || 'no attackers';
}

export function formatResult(name: string, scenario: Scenario, result: Result): string {
  const title = `${name}: ${result.nodes} nodes on ${result.stack} for ${count(result.seconds)} s, seed ${result.seed}`;
  const sections = [`${bold(title)}\n${describeAttacks(scenario)}\n`, formatTable(measureRows([result]), 0)];

  const flows = result.flows.map(({ from, to, sent, delivered, longestGapSeconds }: FlowResult): Row => [
    `${from} -> ${to}`,
    count(sent),
    count(delivered),
    percent(delivered, sent),
    `${longestGapSeconds.toFixed(1)} s`,
  ]);
  if (flows.length > 0)
    sections.push(formatTable([['Flow', 'Sent', 'Delivered', 'Delivery', 'Longest gap'], ...flows], 1));

  const drops = Object.entries(result.drops)
    .filter(([, times]: [string, number]): boolean => times > 0)
    .map(([reason, times]: [string, number]): Row => [reason.replace(/[A-Z]/g, ' $&').toLowerCase(), count(times)]);
  if (drops.length > 0) sections.push(formatTable([['Loss', 'Messages'], ...drops], 1));
  return sections.join('\n');
}

/** A word that a shell hands on unchanged. */
export function shellWord(word: string): string {
  if (process.platform === 'win32') return /^[\w.:/\\-]+$/.test(word) ? word : `"${word}"`;
  return /^\w[\w./,=-]*$|^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** What to say on standard error about a run that found loops. Empty if it found none. */
export function loopNotice(
  name: string,
  { stack, seed, cpu }: Pick<Scenario, 'stack' | 'seed' | 'cpu'>,
  loops: number,
): string {
  if (loops === 0) return '';
  return (
    `levee: this run had ${count(loops)} routing ${loops === 1 ? 'loop' : 'loops'}. To replay it with a capture:\n` +
    `  levee sim ${shellWord(name)} --stack ${stack} --seed ${seed} --cpu ${cpu} --pcap loops.pcap\n`
  );
}
