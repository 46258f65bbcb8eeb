/** The mesh on a map, at the time that a slider chooses. */
import * as Plot from '@observablehq/plot';
import { Trust } from '../../../../src/core/outcomes.js';
import type { Moment, Pair, Rogue, RunSection } from '../../../simulate/report/contract.js';
import { html } from '../dom.js';
import { FAINT, INK, card, legend } from './parts.js';

type State = Required<Moment>;
type Opinion = State['trust'][number];

interface Spot {
  readonly node: number;
  readonly x: number;
  readonly y: number;
  readonly fill: string;
  readonly stroke: string;
  readonly tip: string;
}

const ROUTE = '#56a0d3';
const FLOW_END = '#cfe3f3';
const LOW = '#e69f00';
const HOSTILE = '#c22f2f';
const OFF = '#b9c0c8';
/** The map's side grows with the root of the number of nodes, between these. */
const MAP_PIXELS = { least: 420, most: 700, perRoot: 130 };
const EDGE_PIXELS = 28;
const PLAY_STEP_MS = 100;
/** A hop stays on the map this long after its last frame, or a slow flow's route would flicker. */
const HOP_SECONDS = 1;
/** With more nodes than this, their numbers would cover each other. */
const MOST_LABELS = 120;

/** One scale for both axes, that holds every place that a node ever has. */
function frameOf(states: readonly State[]): Plot.PlotOptions {
  const [least, most] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  for (const { points } of states)
    for (const point of points)
      for (const axis of [0, 1])
        [least[axis], most[axis]] = [Math.min(least[axis], point[axis]), Math.max(most[axis], point[axis])];
  const [wide, high] = [most[0] - least[0], most[1] - least[1]];
  const metres = Math.max(wide, high, 1);
  const shown = Math.max(high, metres / 5);
  const around = (axis: number, span: number): number[] =>
    [-1, 1].map((sign: number): number => (least[axis] + most[axis] + sign * span) / 2);
  const side = Math.min(
    MAP_PIXELS.most,
    Math.max(MAP_PIXELS.least, MAP_PIXELS.perRoot * Math.sqrt(states[0].points.length)),
  );
  const inner = side - 2 * EDGE_PIXELS;
  return {
    width: side + 50,
    height: (inner * shown) / metres + 2 * EDGE_PIXELS + 40,
    marginLeft: 50,
    marginRight: 0,
    marginTop: 0,
    marginBottom: 40,
    x: { domain: around(0, metres), inset: EDGE_PIXELS, label: 'Metres', labelArrow: false, grid: true, ticks: 6 },
    y: { domain: around(1, shown), inset: EDGE_PIXELS, label: null, grid: true, ticks: (6 * shown) / metres },
  };
}

function spotsOf({ attackers, flows }: RunSection, { points, off, atSeconds }: State): Spot[] {
  const ends = new Set(flows.flat());
  return points.map(([x, y]: Pair, node: number): Spot => {
    const rogue = attackers.find((one: Rogue): boolean => one.node === node);
    const spot = { node, x, y, fill: ends.has(node) ? FLOW_END : '#fff', stroke: rogue ? HOSTILE : INK };
    if (off.includes(node)) return { ...spot, fill: OFF, stroke: OFF, tip: `Node ${node}: off` };
    if (rogue && atSeconds >= rogue.startSeconds && atSeconds < rogue.stopSeconds)
      return { ...spot, fill: HOSTILE, tip: `Node ${node}: ${rogue.attack}` };
    return { ...spot, tip: `Node ${node}` };
  });
}

function mapOf(section: RunSection, states: readonly State[], index: number, frame: Plot.PlotOptions): Element {
  const state = states[index];
  const { points, trust, atSeconds } = state;
  const ends = (pairs: readonly (readonly number[])[]): Plot.ArrowOptions => {
    const column = (end: number, axis: number): number[] =>
      pairs.map((pair: readonly number[]): number => points[pair[end]][axis]);
    return { x1: column(0, 0), y1: column(0, 1), x2: column(1, 0), y2: column(1, 1) };
  };
  const recent = states.slice(0, index + 1).filter((one: State): boolean => one.atSeconds > atSeconds - HOP_SECONDS);
  const hops = [
    ...new Map(
      recent.flatMap((one: State): [string, Pair][] => one.hops.map((hop: Pair): [string, Pair] => [hop.join(), hop])),
    ).values(),
  ];
  const spots = spotsOf(section, state);
  const radius = spots.length > MOST_LABELS ? 4 : 11;
  const arrow = { inset: radius + 2, headLength: 7 };
  const distrust = (level: Trust, stroke: string, word: string): Plot.Markish => {
    const held = trust.filter((opinion: Opinion): boolean => opinion[2] === level);
    const title = ([by, of]: Opinion): string => `Node ${by} has ${word} node ${of}`;
    return Plot.arrow(held, { ...ends(held), ...arrow, stroke, strokeWidth: 1.2, bend: 8, title, className: word });
  };
  const { links } = section;
  return Plot.plot({
    ...frame,
    axis: links ? null : undefined,
    ...(links && { x: { ...frame.x, grid: false }, y: { ...frame.y, grid: false } }),
    marks: [
      links && Plot.link(links, { ...ends(links), stroke: OFF }),
      Plot.arrow(hops, { ...ends(hops), ...arrow, stroke: ROUTE, strokeWidth: 2.2, className: 'routes' }),
      distrust(Trust.Low, LOW, 'downgraded'),
      distrust(Trust.Blocked, HOSTILE, 'blocked'),
      Plot.dot(spots, { x: 'x', y: 'y', r: radius, fill: 'fill', stroke: 'stroke', title: 'tip', className: 'nodes' }),
      Plot.text(spots.length > MOST_LABELS ? [] : spots, {
        x: 'x',
        y: 'y',
        text: 'node',
        fontSize: 11,
        fill: ({ fill }: Spot): string => (fill === HOSTILE ? '#fff' : INK),
        pointerEvents: 'none',
      }),
    ],
  });
}

export function replay(section: RunSection): HTMLElement {
  const states: State[] = [];
  for (const moment of section.moments) states.push({ ...states.at(-1), ...moment } as State);
  const frame = frameOf(states);
  const last = states.length - 1;
  const slider = html('input', {
    type: 'range',
    min: 0,
    max: last,
    value: last >> 1,
    'aria-label': 'Time',
  }) as HTMLInputElement;
  const [map, clock, button] = [html('div', { class: 'map' }), html('output', {}), html('button', {}, 'Play')];
  let timer: number | undefined;

  function draw(): void {
    const { atSeconds, sent, delivered } = states[slider.valueAsNumber];
    clock.textContent = `${atSeconds.toFixed(1)} s: ${delivered.toLocaleString('en')} of ${sent.toLocaleString('en')} delivered`;
    map.replaceChildren(mapOf(section, states, slider.valueAsNumber, frame));
  }

  function step(): void {
    slider.stepUp();
    draw();
    if (slider.valueAsNumber === last) toggle();
  }

  function toggle(): void {
    clearInterval(timer);
    if (timer === undefined && slider.valueAsNumber === last) slider.valueAsNumber = 0;
    timer = timer === undefined ? window.setInterval(step, PLAY_STEP_MS) : undefined;
    button.textContent = timer === undefined ? 'Play' : 'Pause';
  }

  slider.addEventListener('input', draw);
  button.addEventListener('click', toggle);
  draw();
  const key = legend([
    ['●', FLOW_END, 'End of a flow'],
    ['●', HOSTILE, 'Attacking'],
    ['●', OFF, 'Off'],
    ['→', ROUTE, 'Route in use'],
    ['→', LOW, 'Low trust in'],
    ['→', HOSTILE, 'Has blocked'],
    ...(section.links ? [['—', FAINT, 'Link'] as const] : []),
  ]);
  return card('Replay', html('div', { class: 'controls' }, button, slider, clock), key, map);
}
