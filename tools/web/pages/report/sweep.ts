/** A sweep's curves, heat map, drops and table. */
import * as Plot from '@observablehq/plot';
import type { Loss, SweepCase, SweepSection } from '../../../simulate/report/contract.js';
import { html } from '../dom.js';
import { FAINT, INK, PANEL, ROW_PIXELS, WIDE, card, legend, lossCard, marginFor, table } from './parts.js';
import type { Bar, LossRow } from './parts.js';

interface Point {
  readonly value: string | number;
  readonly name: string;
  readonly stack: string;
  /** NaN where there is none, which leaves a gap in a line. */
  readonly mean: number;
  readonly low: number;
  readonly high: number;
  readonly tip: string;
}

/** Okabe and Ito's colours, which the colour-blind can tell apart, and three more. */
const LEVEE_COLOUR = '#0072b2';
const COLOURS = ['#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000', '#8c6d31', '#7b3294', '#999'];
/** Means that differ by more than this factor are drawn on a log scale. */
const LOG_SPREAD = 50;
/** Sets the stacks' points at one value side by side, so that no interval hides another. */
const DODGE_PIXELS = 5;

function colourOf(stack: string, stacks: readonly string[]): string {
  const others = stacks.filter((one: string): boolean => one !== 'levee');
  return stack === 'levee' ? LEVEE_COLOUR : COLOURS[others.indexOf(stack) % COLOURS.length];
}

function namesOf({ cases }: SweepSection): string[] {
  return [...new Set(cases.map(({ value }: SweepCase): string => String(value)))];
}

function pointsOf({ cases }: SweepSection, measure: number): Point[] {
  return cases.map(({ value, stack, estimates, texts, noFigure }: SweepCase): Point => {
    const { mean, low, high } = estimates[measure] ?? {};
    const tip = `${stack}: ${noFigure ?? texts[measure]}`;
    return { value, name: String(value), stack, mean: mean ?? NaN, low: low ?? NaN, high: high ?? NaN, tip };
  });
}

/** 1, 3, 10, 30 and so on, or only the powers of ten where those would crowd. */
function logTicks(least: number, most: number): number[] {
  const ticks: number[] = [];
  for (let power = Math.floor(Math.log10(least)); 10 ** power <= most; power++)
    ticks.push(10 ** power, ...(most / least < 1000 ? [3 * 10 ** power] : []));
  return ticks.filter((tick: number): boolean => tick >= least && tick <= most);
}

/** The means set the scale, and an interval that is far wider is cut at its edge. */
function scaleOf(points: readonly Point[], isShare: boolean): Plot.ScaleOptions {
  const shared = { label: null, grid: true, clamp: true };
  const means = points.map(({ mean }: Point): number => mean).filter(Number.isFinite);
  const [least, most] = [Math.min(...means), Math.max(...means)];
  if (isShare) return { ...shared, domain: [0, 1], tickFormat: '~%' };
  if (least > 0 && most / least > LOG_SPREAD)
    return {
      ...shared,
      type: 'log',
      domain: [least / 2, most * 2],
      ticks: logTicks(least / 2, most * 2),
      tickFormat: ',~r',
    };
  const top = Math.max(most, ...points.map(({ high }: Point): number => high).filter(Number.isFinite));
  return { ...shared, domain: [0, Math.min(top, most * 2) || 1], nice: true, ticks: 6 };
}

function curves({ key, stacks }: SweepSection, points: readonly Point[], scale: Plot.ScaleOptions): Element {
  const values = [...new Set(points.map(({ value }: Point): number => Number(value)))];
  const marks = stacks.flatMap((stack: string, index: number): Plot.Markish[] => {
    const own = points.filter((point: Point): boolean => point.stack === stack);
    const colour = colourOf(stack, stacks);
    const shared = { x: 'value', stroke: colour, dx: (index - (stacks.length - 1) / 2) * DODGE_PIXELS };
    return [
      Plot.ruleX(own, { ...shared, y1: 'low', y2: 'high', strokeOpacity: 0.55, strokeWidth: 1.5, marker: 'tick' }),
      Plot.line(own, { ...shared, y: 'mean', sort: 'value', strokeWidth: 2 }),
      Plot.dot(own, { ...shared, y: 'mean', fill: colour, r: 3, title: 'tip' }),
    ];
  });
  const ticks = values.length <= 8 ? { ticks: values, tickFormat: ',~r' } : {};
  return Plot.plot({
    ...PANEL,
    x: { label: key, labelAnchor: 'center', labelArrow: false, inset: 24, ...ticks },
    y: scale,
    marks,
  });
}

/** For values that have no order: a row for each, or for each stack if nothing varies. */
function rows(section: SweepSection, points: readonly Point[], scale: Plot.ScaleOptions): Element {
  const { key, stacks } = section;
  const [y, domain] = key === undefined ? ['stack', stacks] : ['name', namesOf(section)];
  const dodge = key === undefined ? 0 : DODGE_PIXELS + 1;
  const marks = stacks.flatMap((stack: string, index: number): Plot.Markish[] => {
    const own = points.filter((point: Point): boolean => point.stack === stack);
    const colour = colourOf(stack, stacks);
    const shared = { y, stroke: colour, dy: (index - (stacks.length - 1) / 2) * dodge };
    return [
      Plot.ruleY(own, { ...shared, x1: 'low', x2: 'high', strokeOpacity: 0.55, strokeWidth: 2 }),
      Plot.dot(own, { ...shared, x: 'mean', fill: colour, r: 3, title: 'tip' }),
    ];
  });
  const stripes = domain.filter((_: string, index: number): boolean => index % 2 === 0);
  return Plot.plot({
    ...PANEL,
    height: 50 + domain.length * (ROW_PIXELS - 4 + dodge * (stacks.length - 1)),
    marginTop: 8,
    marginBottom: 30,
    marginLeft: marginFor(domain),
    marginRight: 28,
    x: scale,
    y: { label: null, type: 'band', domain, tickSize: 0, padding: 0 },
    marks: [Plot.cellY(stripes, { y: Plot.identity, fill: INK, fillOpacity: 0.04 }), ...marks],
  });
}

function measureCard(section: SweepSection, measure: number): HTMLElement {
  const points = pointsOf(section, measure);
  const title = section.labels[measure];
  if (!points.some(({ mean }: Point): boolean => Number.isFinite(mean)))
    return card(title, html('p', {}, 'No run has this figure.'));
  const scale = scaleOf(points, ['deliveryRatio', 'worstFlowRatio'].includes(section.measures[measure]));
  const isCurve = points.every(({ value }: Point): boolean => typeof value === 'number');
  return card(
    scale.type === 'log' ? `${title}, on a log scale` : title,
    (isCurve ? curves : rows)(section, points, scale),
  );
}

function heatMap(section: SweepSection): HTMLElement[] {
  const { key, stacks, measures } = section;
  const measure = measures.indexOf('deliveryRatio');
  if (key === undefined || measure < 0) return [];
  const names = namesOf(section);
  const points = pointsOf(section, measure);
  const cell = { x: 'stack', y: 'name', title: 'tip' };
  const plot = Plot.plot({
    ...WIDE,
    width: Math.min(key === 'attack' ? WIDE.width : PANEL.width, marginFor(names) + stacks.length * 130),
    height: 30 + names.length * ROW_PIXELS,
    marginTop: 26,
    marginBottom: 4,
    marginLeft: marginFor(names),
    x: { label: null, domain: stacks, axis: 'top', tickSize: 0, padding: 0.02 },
    y: { label: null, type: 'band', domain: names, tickSize: 0, padding: 0.08 },
    color: { type: 'linear', scheme: 'RdYlBu', domain: [0, 1], range: [0.05, 0.92] },
    marks: [
      Plot.cell(points, { ...cell, fill: '#eef1f4' }),
      Plot.cell(points, { ...cell, fill: 'mean' }),
      Plot.text(points, {
        ...cell,
        text: ({ mean }: Point): string => (Number.isNaN(mean) ? 'no figure' : mean.toFixed(3)),
        fill: ({ mean }: Point): string => (Number.isNaN(mean) ? FAINT : mean < 0.2 || mean > 0.8 ? '#fff' : INK),
      }),
    ],
  });
  return [card(key === 'attack' ? 'Attack matrix: the share delivered' : `The share delivered, by ${key}`, plot)];
}

export function sweepParts(section: SweepSection): HTMLElement[] {
  const { key, stacks, labels, cases, measures } = section;
  const lead = (value: string | number): string[] => (key === undefined ? [] : [String(value)]);
  const losses = cases.flatMap(({ value, stack, losses: own }: SweepCase): LossRow[] =>
    own.map((loss: Loss): LossRow => ({ ...loss, stack, value: String(value) })),
  );
  const blanks = cases
    .filter(({ noFigure }: SweepCase): boolean => noFigure !== undefined)
    .map(({ value, stack }: SweepCase): Bar => ({ stack, value: String(value) }));
  const notes = cases.flatMap(({ value, stack, noFigure }: SweepCase): HTMLElement[] =>
    noFigure === undefined
      ? []
      : [html('li', {}, `No figure for ${[stack, ...lead(value)].join(' at ')}: ${noFigure}.`)],
  );
  const figures = cases.map(({ value, stack, texts }: SweepCase): string[] => [...lead(value), stack, ...texts]);
  const panels = labels.map((_: string, measure: number): HTMLElement => measureCard(section, measure));
  const stackKey = legend(
    stacks.map((stack: string): [string, string, string] => ['●', colourOf(stack, stacks), stack]),
  );
  // The attack matrix says the most, so it leads. Another heat map only repeats the delivery curve in figures.
  const [before, after] = key === 'attack' ? [heatMap(section), []] : [[], heatMap(section)];
  return [
    ...before,
    html('div', { class: 'curves' }, stackKey, html('div', { class: 'panels' }, ...panels, ...after)),
    html('ul', { class: 'notes' }, ...notes),
    ...(measures.includes('deliveryRatio') ? [lossCard(losses, blanks, stacks)] : []),
    html('details', {}, html('summary', {}, 'The figures'), table([...lead(key ?? ''), 'Stack', ...labels], figures)),
  ];
}
