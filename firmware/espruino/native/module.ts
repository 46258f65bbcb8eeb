import type { Keyring, Memory } from '../../../src/platform/contract.js';
import type { CoreFunctions } from './core-module.js';
import type { RadioFunctions } from './radio-module.js';

type Operations = Omit<Memory, `allocate${string}` | 'divide'> & Keyring;

/** None uses `this`, so each can be kept in a variable of its own, which is the quickest way to call it. */
type Functions = { readonly [Name in keyof Operations]: Operations[Name] };

/** What `require('levee')` gives. A call with an argument out of range throws. */
export interface LeveeModule extends Functions, RadioFunctions, CoreFunctions {
  /** Copies the keys out of the interpreter's variables. No call gives one back. */
  readonly setKeys: (node: number, keys: string, revocationHashes: string) => void;
}
