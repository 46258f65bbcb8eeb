import type { Stack } from '../../core/node.js';
import type { RogueRadio } from '../contract.js';
import type { Dialect } from '../dialects/dialect.js';
import type { Hearsay } from './hearsay.js';
import type { Tap } from './tap.js';
import { Voice } from './voice.js';

/** What an attack works with. `stack` must have been built on `tap`. */
export class Kit {
  readonly voice: Voice;

  constructor(
    readonly stack: Stack,
    readonly dialect: Dialect,
    readonly heard: Hearsay,
    readonly tap: Tap,
    readonly radio: RogueRadio,
  ) {
    this.voice = new Voice(stack.node, heard, dialect, tap);
  }
}
