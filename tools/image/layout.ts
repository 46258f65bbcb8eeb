/** How a bundle lies on a board. Each interpreter has a function that gives this. */

export interface ImageFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface Relief {
  /** The estimate for a user who takes the advice. */
  readonly memory: number;
  /** Whole sentences. */
  readonly advice: string;
}

export interface Layout {
  /** In the order to write them. The last is the one that the interpreter runs at power-up. */
  readonly files: readonly ImageFile[];
  /** An estimate, in the unit of the profile's `memoryBudget`. */
  readonly memory: number;
  /** A way to run the same files in less memory, if the interpreter has one. */
  readonly relief?: Relief;
}
