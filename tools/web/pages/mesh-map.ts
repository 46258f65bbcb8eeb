/** The mesh as one board knows it: itself, its neighbours around it, and behind each the nodes that it leads to. */
import { show, svg } from './dom.js';
import type { Neighbour, Route, TrustName } from './knowledge.js';

interface Point {
  readonly x: number;
  readonly y: number;
}

/** Radii, in the units of the picture's viewBox. */
const NEIGHBOUR_RING: Point = { x: 150, y: 112 };
const DISTANT_RING: Point = { x: 275, y: 165 };
const CENTRE: Point = { x: 0, y: 0 };
const CAPTION_GAP = 37;

const CIRCLE = 'M-19 0a19 19 0 1 0 38 0a19 19 0 1 0-38 0';
/** A level has a shape and a word as well as a colour. */
const SHAPES: Readonly<Record<TrustName, string>> = {
  normal: CIRCLE,
  low: 'M0-24 24 0 0 24-24 0Z',
  blocked: 'M-18-18H18V18H-18Z',
};

function onRing(ring: Point, turns: number): Point {
  const angle = 2 * Math.PI * turns;
  return { x: Math.round(ring.x * Math.cos(angle)), y: Math.round(ring.y * Math.sin(angle)) };
}

function link(from: Point, to: Point, kind: string): SVGElement {
  return svg('line', { class: `link ${kind}`, x1: from.x, y1: from.y, x2: to.x, y2: to.y });
}

function node({ x, y }: Point, id: number, kind: string, shape: string, caption: string): SVGElement {
  return svg(
    'g',
    { class: `node ${kind}`, transform: `translate(${x} ${y})` },
    svg('path', { d: shape }),
    svg('text', { class: 'id' }, String(id)),
    svg('text', { class: 'caption', y: y < 0 ? -CAPTION_GAP : CAPTION_GAP }, caption),
  );
}

export function drawMesh(id: number | undefined, neighbours: readonly Neighbour[], routes: readonly Route[]): void {
  if (id === undefined) return show('map', [svg('text', { class: 'caption' }, 'No board is running')]);
  const ids = new Set(neighbours.map((neighbour: Neighbour): number => neighbour.id));
  const behind = neighbours.map((neighbour: Neighbour): Route[] =>
    routes.filter(({ to, via }: Route): boolean => via === neighbour.id && !ids.has(to)),
  );
  // Each neighbour has a slice of the circle that is as wide as what lies behind it.
  const slots = behind.reduce((sum: number, list: Route[]): number => sum + Math.max(1, list.length), 0);
  const links: SVGElement[] = [];
  const nodes = [node(CENTRE, id, 'self', CIRCLE, 'this board')];
  let slot = 0;
  for (const [index, { id, trust }] of neighbours.entries()) {
    const width = Math.max(1, behind[index].length);
    const at = onRing(NEIGHBOUR_RING, (slot + (width - 1) / 2) / slots);
    links.push(link(CENTRE, at, trust));
    nodes.push(node(at, id, trust, SHAPES[trust], trust));
    for (const [offset, { to, hops }] of behind[index].entries()) {
      const far = onRing(DISTANT_RING, (slot + offset) / slots);
      links.push(link(at, far, 'distant'));
      nodes.push(node(far, to, 'distant', CIRCLE, `${hops} hops`));
    }
    slot += width;
  }
  show('map', [...links, ...nodes]);
}
