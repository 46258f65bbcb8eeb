/** A single run's replay, figures and curves over time. */
import * as Plot from '@observablehq/plot';
import type { Loss, Moment, RunSection } from '../../tools/report/contract.js';
import { html } from '../dom.js';
import { PANEL, card, lossCard, table } from './parts.js';
import type { LossRow } from './parts.js';
import { replay } from './replay.js';

type Total = 'atSeconds' | 'sent' | 'delivered' | 'delayMs' | 'routingBytes';

/** Moments in one point of a curve: enough that a point holds several messages of a slow flow. */
const WINDOW_MOMENTS = 8;

/** The growth of one total over that of another, in each window. */
function curve({ moments, attackers }: RunSection, title: string, top: Total, bottom: Total): HTMLElement {
  const points: [number, number][] = [];
  for (let at = 0; at < moments.length - 1; at += WINDOW_MOMENTS) {
    const [from, to] = [moments[at], moments[Math.min(at + WINDOW_MOMENTS, moments.length - 1)]];
    const below = to[bottom] - from[bottom];
    points.push([(from.atSeconds + to.atSeconds) / 2, below === 0 ? NaN : (to[top] - from[top]) / below]);
  }
  const endSeconds = (moments.at(-1) as Moment).atSeconds;
  const most = Math.max(0, ...points.map(([, y]: [number, number]): number => y || 0));
  const isShare = bottom === 'sent';
  const plot = Plot.plot({
    ...PANEL,
    width: 340,
    height: 220,
    x: { label: 'Seconds', labelAnchor: 'center', labelArrow: false, domain: [0, endSeconds], ticks: 6 },
    y: {
      label: null,
      grid: true,
      ticks: 5,
      nice: !isShare,
      domain: [0, isShare ? Math.max(1, most) : most || 1],
      tickFormat: isShare ? '~%' : undefined,
    },
    marks: [
      Plot.ruleX(attackers, { x: 'startSeconds', stroke: '#c22f2f', strokeDasharray: '3 3', clip: true }),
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
      curve(section, 'Delivered over sent', 'delivered', 'sent'),
      curve(section, 'Mean delay (ms)', 'delayMs', 'delivered'),
      curve(section, 'Routing bytes a second', 'routingBytes', 'atSeconds'),
    ),
    html('p', {}, attackers.length > 0 ? 'A dashed line marks the start of an attack.' : ''),
    ...(knowsReasons ? [lossCard(rows, [], [''])] : []),
  ];
}
