/** Where each node is, for every layout that has coordinates. */
import { MICROS_PER_SECOND, Timer, toMicros } from '../event-loop.js';
import type { EventLoop } from '../event-loop.js';
import { Random } from '../random.js';
import { nodeCount } from '../scenario.js';
import type { Layout, Move, Point } from '../scenario.js';

export type PlaneLayout = Exclude<Layout, { kind: 'links' }>;
type WaypointLayout = Extract<Layout, { kind: 'waypoint' }>;

/** Keeps a waypoint layout with no area and no pause from taking a step in every microsecond. */
const SHORTEST_LEG_MICROS = 1000;

function randomPoint(layout: WaypointLayout, random: Random): Point {
  return [random.fraction() * layout.widthMetres, random.fraction() * layout.heightMetres];
}

function startingPoint(layout: PlaneLayout, node: number, random: Random): Point {
  switch (layout.kind) {
    case 'positions':
    case 'movements':
      return layout.points[node];
    case 'line':
      return [node * layout.spacingMetres, 0];
    case 'grid':
      return [(node % layout.columns) * layout.spacingMetres, Math.floor(node / layout.columns) * layout.spacingMetres];
    case 'waypoint':
      return randomPoint(layout, random);
  }
}

/** Each node is on a straight leg, kept as its end and its velocity. So a position is exact at any time. */
export class Mobility {
  readonly nodes: number;
  /** The highest speed so far, in metres a microsecond. */
  topSpeed = 0;
  /** Counts jumps and rises of `topSpeed`: the events after which a forecast of positions no longer holds. */
  surprises = 0;
  private readonly endX: Float64Array;
  private readonly endY: Float64Array;
  private readonly speedX: Float64Array;
  private readonly speedY: Float64Array;
  private readonly arrivalMicros: Float64Array;

  constructor(
    private readonly loop: EventLoop,
    layout: PlaneLayout,
    seed: number,
  ) {
    this.nodes = nodeCount(layout);
    this.endX = new Float64Array(this.nodes);
    this.endY = new Float64Array(this.nodes);
    this.speedX = new Float64Array(this.nodes);
    this.speedY = new Float64Array(this.nodes);
    this.arrivalMicros = new Float64Array(this.nodes);
    const random = new Random(seed, 'layout');
    for (let node = 0; node < this.nodes; node++) {
      [this.endX[node], this.endY[node]] = startingPoint(layout, node, random);
      if (layout.kind === 'waypoint' && layout.maxSpeed > 0) this.wander(node, layout, random);
    }
    if (layout.kind === 'movements' && layout.moves.length > 0) this.follow(layout.moves);
  }

  x(node: number, nowMicros: number): number {
    const leftMicros = this.arrivalMicros[node] - nowMicros;
    return leftMicros > 0 ? this.endX[node] - this.speedX[node] * leftMicros : this.endX[node];
  }

  y(node: number, nowMicros: number): number {
    const leftMicros = this.arrivalMicros[node] - nowMicros;
    return leftMicros > 0 ? this.endY[node] - this.speedY[node] * leftMicros : this.endY[node];
  }

  /** At speed 0 the node stops where it is, as in ns-2. */
  private head(node: number, to: Point, metresPerSecond: number): void {
    const now = this.loop.nowMicros;
    const from: Point = [this.x(node, now), this.y(node, now)];
    [this.endX[node], this.endY[node]] = metresPerSecond > 0 ? to : from;
    this.arrivalMicros[node] = now;
    const speed = metresPerSecond / MICROS_PER_SECOND;
    const legMicros = speed > 0 ? Math.hypot(to[0] - from[0], to[1] - from[1]) / speed : 0;
    if (speed > this.topSpeed) this.surprises++;
    if (legMicros === 0) return;
    this.topSpeed = Math.max(this.topSpeed, speed);
    this.arrivalMicros[node] = now + legMicros;
    this.speedX[node] = (to[0] - from[0]) / legMicros;
    this.speedY[node] = (to[1] - from[1]) / legMicros;
  }

  private follow(moves: readonly Move[]): void {
    let next = 0;
    const timer = new Timer((): void => {
      for (; next < moves.length && toMicros(moves[next].atSeconds) <= this.loop.nowMicros; next++)
        this.head(moves[next].node, moves[next].to, moves[next].metresPerSecond);
      if (next < moves.length) this.loop.set(timer, toMicros(moves[next].atSeconds));
    });
    this.loop.set(timer, toMicros(moves[0].atSeconds));
  }

  /** Random waypoint, starting with a pause as ns-2's setdest does. */
  private wander(node: number, layout: WaypointLayout, random: Random): void {
    const pauseMicros = toMicros(layout.pauseSeconds);
    const timer = new Timer((): void => {
      this.head(node, randomPoint(layout, random), (1 - random.fraction()) * layout.maxSpeed);
      const arrivalMicros = Math.max(Math.ceil(this.arrivalMicros[node]), this.loop.nowMicros + SHORTEST_LEG_MICROS);
      this.loop.set(timer, arrivalMicros + pauseMicros);
    });
    this.loop.set(timer, pauseMicros);
  }
}
