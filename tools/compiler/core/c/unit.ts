/** All that is known of a program when its functions are printed. */
import type { Program } from '../program.js';
import type { Boundary } from './boundary.js';
import type { Bounds } from './bounds.js';
import type { Effects } from './effects.js';
import type { Shapes } from './shapes.js';
import type { Names } from './spelling.js';
import type { Statics } from './statics.js';

export interface Unit {
  readonly program: Program;
  readonly boundary: Boundary;
  readonly shapes: Shapes;
  readonly bounds: Bounds;
  readonly effects: Effects;
  readonly statics: Statics;
  readonly names: Names;
}
