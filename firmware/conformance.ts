/** Fails to compile if a target's module departs from the contract, since the core is written against Node's. */
import type { Memory } from '../src/platform/contract.js';
import type * as espruino from './espruino/memory.js';
import type * as native from './espruino/native/memory.js';
import type * as nodemcu from './nodemcu/memory.js';

type Conforming<Module extends Memory> = Module;

export type Memories = [Conforming<typeof espruino>, Conforming<typeof native>, Conforming<typeof nodemcu>];
