/** A fuzzer's bytes, read as a script. Past its end it gives zeros, so every input means something. */
export class Input {
  private at = 0;

  constructor(private readonly all: Uint8Array) {}

  get isOver() {
    return this.at >= this.all.length;
  }

  byte() {
    return this.all.at(this.at++) ?? 0;
  }

  /** `bound` is at most 256. */
  below(bound: number) {
    return this.byte() % bound;
  }

  pick<T>(choices: readonly T[]) {
    return choices[this.below(choices.length)];
  }

  bytes(count: number) {
    return Uint8Array.from({ length: count }, () => this.byte());
  }
}
