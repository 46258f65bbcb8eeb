/** The air's end of one board's pins. It outlives the board's process, as a button outlasts a power cut. */
import { Pins } from '../../../src/sim/board/pins.js';
import type { FromAir, Wires } from './contract.js';

export class BoardWires implements Wires {
  private readonly pins = new Pins();
  private readonly heldPins = new Set<number>();
  private tell: ((message: FromAir) => void) | undefined;

  /** The board has started, and `tell` reaches it. Returns the function to call when it has gone. */
  connect(tell: (message: FromAir) => void): () => void {
    this.tell = tell;
    this.pins.release();
    for (const pin of this.heldPins) tell({ type: 'hold', pin, high: this.pins.input(pin) });
    return (): void => {
      // Word of its end may come after its next start.
      if (this.tell !== tell) return;
      this.tell = undefined;
      this.pins.release();
    };
  }

  drive(pin: number, high: boolean): void {
    this.pins.drive(pin, high);
  }

  output(pin: number): boolean | undefined {
    return this.pins.output(pin);
  }

  hold(pin: number, high: boolean): void {
    this.pins.hold(pin, high);
    this.heldPins.add(pin);
    this.tell?.({ type: 'hold', pin, high: this.pins.input(pin) });
  }

  lowPins(): number[] {
    return [...this.heldPins].filter((pin: number): boolean => !this.pins.input(pin));
  }
}
