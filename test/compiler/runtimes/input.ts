/** What a bundle is given through the globals of io.d.ts. */
export interface Input {
  readonly numbers?: readonly number[];
  readonly keys?: Uint8Array;
  readonly hashes?: Uint8Array;
}
