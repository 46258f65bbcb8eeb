/** What a fuzzer runs. */
export interface Target {
  /** The paths of the files whose branches guide it. */
  readonly covers: RegExp;
  readonly longestBytes: number;
  /** Words that it may splice in. */
  readonly words?: readonly string[];
  /** Builds what `run` needs on disk. It is called once before any process runs the target. */
  prepare?(): Promise<void>;
  /** Inputs to start from. */
  seeds(): (Uint8Array | string)[];
  /** Throws on a fault. The same input always does the same. */
  run(input: Buffer): void | Promise<void>;
}
