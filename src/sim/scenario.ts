/** A scenario as the simulator takes it: checked, with its defaults filled in and its files read. */

export type Point = readonly [xMetres: number, yMetres: number];
export type NodePair = readonly [number, number];

/** From `atSeconds` on, the node heads for `to` in a straight line, and stops there. At infinite speed it jumps. */
export interface Move {
  readonly atSeconds: number;
  readonly node: number;
  readonly to: Point;
  readonly metresPerSecond: number;
}

export type Layout =
  | { readonly kind: 'positions'; readonly points: readonly Point[] }
  | { readonly kind: 'line'; readonly nodes: number; readonly spacingMetres: number }
  | { readonly kind: 'grid'; readonly columns: number; readonly rows: number; readonly spacingMetres: number }
  | {
      readonly kind: 'waypoint';
      readonly nodes: number;
      readonly widthMetres: number;
      readonly heightMetres: number;
      readonly maxSpeed: number;
      readonly pauseSeconds: number;
    }
  /** What a movement file holds. `moves` is in order of time. */
  | { readonly kind: 'movements'; readonly points: readonly Point[]; readonly moves: readonly Move[] }
  /** In `oneWay`, the second hears the first. */
  | {
      readonly kind: 'links';
      readonly nodes: number;
      readonly links: readonly NodePair[];
      readonly oneWay: readonly NodePair[];
    };

export interface RadioSettings {
  readonly preset: 'espnow' | 'wifi-2m';
  readonly rangeMetres: number;
  readonly senseMetres: number;
  /** An extra chance that one reception fails. */
  readonly loss: number;
}

export interface Flow {
  readonly from: number;
  readonly to: number;
  readonly startSeconds: number;
  /** Infinity for the end of the run. */
  readonly stopSeconds: number;
  readonly perSecond: number;
  readonly bytes: number;
  readonly reliable: boolean;
}

export interface Attacker {
  readonly node: number;
  readonly attack: string;
  readonly insider: boolean;
  readonly perSecond: number;
  readonly startSeconds: number;
  /** Infinity for the end of the run. */
  readonly stopSeconds: number;
  readonly target?: number;
  readonly partner?: number;
}

export interface ScenarioEvent {
  readonly atSeconds: number;
  readonly node: number;
  readonly action: 'off' | 'on' | 'reboot' | 'revoke';
}

export interface Scenario {
  readonly seconds: number;
  readonly stack: string;
  readonly seed: number;
  readonly radio: RadioSettings;
  readonly cpu: string;
  readonly layout: Layout;
  readonly flows: readonly Flow[];
  readonly attackers: readonly Attacker[];
  readonly events: readonly ScenarioEvent[];
  /** For `dsr-hardened`. The nodes that none lists make one more. */
  readonly groups?: readonly (readonly number[])[];
  readonly clockStartMs: number;
}

export function nodeCount(layout: Layout): number {
  switch (layout.kind) {
    case 'positions':
    case 'movements':
      return layout.points.length;
    case 'grid':
      return layout.columns * layout.rows;
    case 'line':
    case 'waypoint':
    case 'links':
      return layout.nodes;
  }
}
