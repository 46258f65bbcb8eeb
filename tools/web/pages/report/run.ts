/** A single run's replay, figures and curves over time. */
import * as Plot from '@observablehq/plot';
import type { Loss, Moment, Pair, RunSection } from '../../../simulate/report/contract.js';
import { html } from '../dom.js';
import { PANEL, card, lossCard, table } from './parts.js';
import type { LossRow } from './parts.js';
import { replay } from './replay.js';

type Total = 'atSeconds' | 'sent' | 'delivered' | 'delayMs' | 'routingBytes';

/** Points on a curve, and the least time in one: enough to hold several messages of a slow flow. */
const MOST_WINDOWS = 25;
const LEAST_WINDOW_SECONDS = 3;

/** The growth of one total over that of another, in each window. */
function ratios(moments: readonly Moment[], top: Total, bottom: Total): Pair[] {
  const last = moments.length - 1;
  const windows = Math.min(last, MOST_WINDOWS, Math.ceil(moments[last].atSeconds / LEAST_WINDOW_SECONDS));
  return Array.from({ length: windows }, (_: unknown, index: number): Pair => {
    const [from, to] = [index, index + 1].map((edge: number): Moment => moments[Math.round((edge * last) / windows)]);
    const below = to[bottom] - from[bottom];
    return [(from.atSeconds + to.atSeconds) / 2, below === 0 ? NaN : (to[top] - from[top]) / below];
  });
}

function curve({ moments, attackers }: RunSection, title: string, points: Pair[], behind: Pair[] = []): HTMLElement {
  const endSeconds = (moments.at(-1) as Moment).atSeconds;
  const plot = Plot.plot({
    ...PANEL,
    width: 340,
    height: 220,
    x: { label: 'Seconds', labelAnchor: 'center', labelArrow: false, domain: [0, endSeconds], ticks: 6 },
    y: { label: null, grid: true, ticks: 5, nice: true, zero: true },
    marks: [
      Plot.ruleX(attackers, { x: 'startSeconds', stroke: '#c22f2f', strokeDasharray: '3 3', clip: true }),
      Plot.line(behind, { stroke: '#c9cfd6', strokeWidth: 6 }),
      Plot.line(points, { stroke: '#0072b2', strokeWidth: 2, marker: 'dot' }),
    ],
  });
  return card(title, plot);
}

export function runParts(section: RunSection): HTMLElement[] {
  const { figures, losses, moments, attackers } = section;
  const { sent, delivered } = moments.at(-1) as Moment;
  const rows = losses.map((loss: Loss): LossRow => ({ ...loss, stack: '', value: '' }));
  // A bench loses messages without knowing why.
  const knowsReasons = losses.length > 0 || sent === delivered;
  return [
    html('div', { class: 'run' }, replay(section), table(['The whole run', ''], figures)),
    html(
      'div',
      { class: 'panels narrow' },
      curve(
        section,
        'Delivered a second, and sent in grey',
        ratios(moments, 'delivered', 'atSeconds'),
        ratios(moments, 'sent', 'atSeconds'),
      ),
      curve(section, 'Mean delay (ms)', ratios(moments, 'delayMs', 'delivered')),
      curve(section, 'Routing bytes a second', ratios(moments, 'routingBytes', 'atSeconds')),
    ),
    html('p', {}, attackers.length > 0 ? 'A dashed line marks the start of an attack.' : ''),
    ...(knowsReasons ? [lossCard(rows, [], [''])] : []),
  ];
}
