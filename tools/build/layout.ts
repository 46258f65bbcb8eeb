/** How a bundle lies on a board. Each interpreter has a function that gives this. */

export interface ImageFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface Layout {
  /** In the order to write them. The last is the one that the interpreter runs at power-up. */
  readonly files: readonly ImageFile[];
  /** An estimate, in the unit of the profile's `memoryBudget`. */
  readonly memory: number;
}
