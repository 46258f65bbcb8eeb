/** What the sections have in common. */
import * as Plot from '@observablehq/plot';
import type { Loss } from '../../../simulate/report/contract.js';
import { DROP_REASONS } from '../../../../src/sim/result.js';
import { html } from '../dom.js';

export interface Bar {
  readonly stack: string;
  readonly value: string;
}

export type LossRow = Bar & Loss;

export const INK = '#1b2733';
export const FAINT = '#5b6675';
/** A plot that shares a row with others, and one that has the row to itself. */
export const PANEL = { width: 520, height: 300, marginLeft: 56, marginBottom: 42, style: { fontSize: '12px' } };
export const WIDE = { ...PANEL, width: 1064, height: undefined };
export const ROW_PIXELS = 24;

/** Tableau's ten and three more, so that a reason has one colour in every report. */
const REASON_COLOURS =
  '#9c755f #edc949 #ff9da7 #4e79a7 #f28e2c #76b7b2 #af7aa1 #59a14f #e15759 #17456b #8a6d00 #555 #bab0ab';

/** Room for labels beside a plot. */
export function marginFor(labels: readonly string[]): number {
  return Math.min(300, 20 + 7 * Math.max(...labels.map((label: string): number => label.length)));
}

export function card(title: string, ...content: (Node | string)[]): HTMLElement {
  return html('figure', {}, html('figcaption', {}, title), ...content);
}

export function legend(entries: readonly (readonly [mark: string, colour: string, label: string])[]): HTMLElement {
  const items = entries.map(([mark, colour, label]: readonly string[]): HTMLElement =>
    html('li', {}, html('b', { style: `color:${colour}` }, mark), label),
  );
  return html('ul', { class: 'legend' }, ...items);
}

export function table(header: readonly string[], rows: readonly (readonly string[])[]): HTMLElement {
  const row = (tag: string, cells: readonly string[]): HTMLElement =>
    html('tr', {}, ...cells.map((cell: string): HTMLElement => html(tag, {}, cell)));
  return html('table', {}, row('th', header), ...rows.map((cells: readonly string[]): HTMLElement => row('td', cells)));
}

/** A bar for each stack, in a group for each value at which any lost a message. `blanks` were not run. */
export function lossCard(rows: readonly LossRow[], blanks: readonly Bar[], stacks: readonly string[]): HTMLElement {
  const title = 'Drops by reason, as a share of the messages sent';
  if (rows.length === 0) return card(title, html('p', {}, 'None was lost.'));
  const range = REASON_COLOURS.split(' ');
  const values = [...new Set(rows.map(({ value }: Bar): string => value))];
  const plot = Plot.plot({
    ...WIDE,
    height: 50 + values.length * (stacks.length * 17 + 10),
    marginTop: 24,
    marginBottom: 24,
    marginLeft: marginFor(stacks),
    marginRight: marginFor(values) + 10,
    x: { label: null, grid: true, axis: values.length > 4 ? 'both' : 'bottom', tickFormat: '~%', nice: true },
    y: { label: null, domain: stacks, tickSize: 0 },
    fy: { label: null, domain: values, axis: 'right', padding: 0.15 },
    color: { domain: DROP_REASONS, range },
    marks: [
      Plot.barX(rows, {
        x: 'share',
        y: 'stack',
        fy: 'value',
        fill: 'reason',
        title: ({ reason, share }: Loss): string => `${reason}: ${(share * 100).toPrecision(3)}%`,
      }),
      Plot.text(blanks, {
        y: 'stack',
        fy: 'value',
        text: (): string => 'no figure',
        frameAnchor: 'left',
        dx: 6,
        fill: FAINT,
      }),
      Plot.ruleX([0]),
    ],
  });
  const entries = DROP_REASONS.flatMap((reason: string, index: number): [string, string, string][] =>
    rows.some((row: Loss): boolean => row.reason === reason) ? [['■', range[index], reason]] : [],
  );
  return card(title, legend(entries), plot);
}
