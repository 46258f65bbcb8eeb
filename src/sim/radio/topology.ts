/** Who senses whom, and how strongly. */
import type { EventLoop } from '../event-loop.js';
import type { Layout, RadioSettings } from '../scenario.js';
import { Mobility } from './mobility.js';

/** The nodes that may sense one transmitter, and the path loss to each, in a unit that only ratios are taken of. */
export interface Reach {
  readonly nodes: number[];
  readonly pathLoss: number[];
}

export interface Topology {
  /** The greatest path loss over which a frame can be read. */
  readonly readLoss: number;
  /** The greatest path loss over which a frame is sensed, and disturbs others. */
  readonly senseLoss: number;
  reach(transmitter: number, nowMicros: number): Reach;
}

/** Where ns-2's two-ray model takes over from free space: 4π × 1.5 m × 1.5 m over the wavelength at 914 MHz. */
const CROSSOVER_METRES = 86.2;
/** Nodes on one spot would have no path loss to compare. */
const NEAREST_METRES = 0.1;
/** While nodes move, a list of neighbours reaches this much further than carrier sense, so that it lasts a while. */
const MARGIN_SHARE = 0.1;

/** Grows with the square of the distance up to the crossover, and with its fourth power beyond. */
function pathLoss(squareMetres: number): number {
  if (squareMetres > CROSSOVER_METRES ** 2) return squareMetres * squareMetres;
  return (squareMetres > NEAREST_METRES ** 2 ? squareMetres : NEAREST_METRES ** 2) * CROSSOVER_METRES ** 2;
}

function emptyReach(): Reach {
  return { nodes: [], pathLoss: [] };
}

class Plane implements Topology {
  readonly readLoss: number;
  readonly senseLoss: number;
  private readonly senseMetres: number;
  private readonly reaches: Reach[];
  private listsExpireMicros = -1;
  private surprises = 0;

  constructor(
    private readonly mobility: Mobility,
    radio: RadioSettings,
  ) {
    this.senseMetres = Math.max(radio.senseMetres, radio.rangeMetres);
    this.readLoss = pathLoss(radio.rangeMetres ** 2);
    this.senseLoss = pathLoss(this.senseMetres ** 2);
    this.reaches = Array.from({ length: mobility.nodes }, emptyReach);
  }

  reach(transmitter: number, nowMicros: number): Reach {
    const mobility = this.mobility;
    if (nowMicros > this.listsExpireMicros || mobility.surprises !== this.surprises) this.listNeighbours(nowMicros);
    const reach = this.reaches[transmitter];
    if (mobility.topSpeed === 0) return reach;
    const x = mobility.x(transmitter, nowMicros);
    const y = mobility.y(transmitter, nowMicros);
    for (let i = 0; i < reach.nodes.length; i++) {
      const dx = mobility.x(reach.nodes[i], nowMicros) - x;
      const dy = mobility.y(reach.nodes[i], nowMicros) - y;
      reach.pathLoss[i] = pathLoss(dx * dx + dy * dy);
    }
    return reach;
  }

  /** Files the nodes in square cells one by one, pairing each with those already in the nine cells around it. */
  private listNeighbours(nowMicros: number): void {
    const mobility = this.mobility;
    const marginMetres = mobility.topSpeed > 0 ? this.senseMetres * MARGIN_SHARE : 0;
    this.listsExpireMicros = mobility.topSpeed > 0 ? nowMicros + marginMetres / (2 * mobility.topSpeed) : Infinity;
    this.surprises = mobility.surprises;
    const cellMetres = Math.max(this.senseMetres + marginMetres, NEAREST_METRES);
    const cells = new Map<string, number[]>();
    for (let node = 0; node < mobility.nodes; node++) {
      this.reaches[node] = emptyReach();
      const column = Math.floor(mobility.x(node, nowMicros) / cellMetres);
      const row = Math.floor(mobility.y(node, nowMicros) / cellMetres);
      for (let around = 0; around < 9; around++) {
        const cell = cells.get(`${column + (around % 3) - 1} ${row + Math.floor(around / 3) - 1}`);
        if (cell !== undefined) for (const other of cell) this.pairWithin(cellMetres, node, other, nowMicros);
      }
      const own = cells.get(`${column} ${row}`);
      if (own === undefined) cells.set(`${column} ${row}`, [node]);
      else own.push(node);
    }
  }

  private pairWithin(metres: number, a: number, b: number, nowMicros: number): void {
    const dx = this.mobility.x(a, nowMicros) - this.mobility.x(b, nowMicros);
    const dy = this.mobility.y(a, nowMicros) - this.mobility.y(b, nowMicros);
    if (dx * dx + dy * dy > metres * metres) return;
    const loss = pathLoss(dx * dx + dy * dy);
    link(this.reaches[a], b, loss);
    link(this.reaches[b], a, loss);
  }
}

function link(reach: Reach, hearer: number, loss: number): void {
  reach.nodes.push(hearer);
  reach.pathLoss.push(loss);
}

/** Every link is equally strong, so a node senses exactly those that it hears and nothing is captured. */
class Links implements Topology {
  readonly readLoss = pathLoss(0);
  readonly senseLoss = this.readLoss;
  private readonly reaches: Reach[];

  constructor(layout: Extract<Layout, { kind: 'links' }>) {
    this.reaches = Array.from({ length: layout.nodes }, emptyReach);
    for (const [a, b] of [...layout.links, ...layout.oneWay]) this.add(a, b);
    for (const [a, b] of layout.links) this.add(b, a);
  }

  reach(transmitter: number): Reach {
    return this.reaches[transmitter];
  }

  private add(transmitter: number, hearer: number): void {
    const reach = this.reaches[transmitter];
    if (hearer !== transmitter && !reach.nodes.includes(hearer)) link(reach, hearer, this.readLoss);
  }
}

export function createTopology(loop: EventLoop, layout: Layout, radio: RadioSettings, seed: number): Topology {
  return layout.kind === 'links' ? new Links(layout) : new Plane(new Mobility(loop, layout, seed), radio);
}
